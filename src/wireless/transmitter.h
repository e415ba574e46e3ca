#pragma once

#include "tps/metrics/packet_ledger.h"
#include "tps/wireless/channel.h"

namespace tps {

// What the parts of one node's link are wired to.
struct Station {
  const WirelessModel& model;
  Scheduler& scheduler;
  Channel& channel;
  PacketLedger& recorder;
  Testimony& testimony;
  NodeId self;
  ComponentId id;

  Time now() const { return scheduler.now(); }
  Carrier& carrier() const { return channel.carrier(self); }

  // Calls that member of the Tap, if there is one.
  template <auto Event, class... Details>
  void show(const Details&... details) const {
    if (Tap* tap = channel.tap()) [[unlikely]] {
      (tap->*Event)({now(), self}, details...);
    }
  }
};

// The ports of a station's timers. At one instant, lower ones fire first.
enum StationPort : std::uint8_t {
  kEdgePort,
  kTimeoutPort,
  kResponsePort,
  kBackoffPort,
  kDownPort,
  kPostponedPort,
};

// Puts a node's frames on the channel, one at a time, and holds each while it is in the air.
class Transmitter {
 public:
  explicit Transmitter(const Station& station);

  // The node then waits for up to `wait` for an answer, and is not idle meanwhile.
  void transmit(Frame frame, Time wait = {});
  void expect_frame() const { prefetch(decoding_.data()); }
  void transfer(StateArchive& archive);

 private:
  void on_leading_edge();
  void on_trailing_edge();

  const Station& station_;
  Frame frame_;
  std::vector<NodeId> decoding_;
  Timer leading_edge_;
  Timer trailing_edge_;
};

}  // namespace tps
