#pragma once

#include "tps/wireless/mac.h"

namespace tps {

// The 802.11 unicast exchange, frame by frame, on both sides:
//
//   sender    RTS ...... DATA ......
//   receiver  .... CTS ....... ACK       each gap is a SIFS
class Dcf final : public Mac {
 public:
  explicit Dcf(const MacContext& context);

  // An RTS, CTS, data frame or ACK for this node.
  void on_frame(const Frame& frame, NodeId sender);
  void transfer(StateArchive& archive) override;

 private:
  enum class Awaited : std::uint8_t { nothing, cts, data, ack };

  void attempt_unicast(Frame data) override;
  void on_rts(const Frame& rts, NodeId sender);
  void on_data(const Frame& data, NodeId sender);
  void respond(FrameType type, NodeId receiver, Time duration);
  void on_response_due();
  void send_data();
  void transmit_awaiting(Awaited answer, Frame frame, Time wait);
  void stop_awaiting();
  void on_timeout();
  void report(Attempt attempt);

  Awaited awaited_ = Awaited::nothing;
  std::optional<Frame> data_;  // until it is sent
  // What is to be sent after SIFS.
  FrameType response_type_{};
  NodeId response_receiver_{};
  Time response_duration_{};
  Timer response_timer_;
  Timer timeout_;
};

}  // namespace tps
