#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "tps/kernel/random.h"
#include "tps/kernel/units.h"
#include "tps/scenario/movement.h"

namespace tps {

inline constexpr double kHighestPacketRate = 1e6;  // per second
inline constexpr Octets kLargestPayload{65'507};

enum class FlowModel : std::uint8_t { cbr, poisson, on_off, listed };

struct ListedSend {
  Time time{};
  Octets size;
};

// A source of packets.
struct Flow {
  ComponentId id{};
  NodeId from{};
  NodeId to{};
  Interval active{Time{}, kNever};
  FlowModel model = FlowModel::cbr;
  Time gap{};  // for Poisson and listed sends the mean, and for ON/OFF that while it is on
  Time mean_on{};
  Time mean_off{};
  bool jittered = false;                      // each gap is drawn from 0.5 to 1.5 times `gap`
  Octets size;                                // of every send; for listed sends the largest
  Octets largest_datagram = kLargestPayload;  // a larger send leaves as several packets at once
  std::uint64_t most_sends = std::numeric_limits<std::uint64_t>::max();
  std::shared_ptr<const std::vector<ListedSend>> sends;  // if they are listed, by time

  double mean_rate() const {
    return (model == FlowModel::on_off ? to_seconds(mean_on) / to_seconds(mean_on + mean_off) : 1) /
           to_seconds(gap);
  }
  std::uint32_t packets_per_send() const { return (size.value - 1) / largest_datagram.value + 1; }
};

// Gives each flow an id made of the names of its ends and, among flows with the same ends, its
// rank. So a further flow changes the id, and with it the send times, of no other.
void assign_ids(std::span<Flow> flows, const Movement& movement);

Digest digest_of(std::span<const Flow> flows);

// A flow's sends in order. They depend on the flow and the traffic seed alone.
class SendTimes {
 public:
  // Stands at the first send at or after `from`.
  SendTimes(const Flow& flow, Seed seed, Time from);

  // kNever after the last send.
  Time time() const {
    return time_ < flow_->active.end && number_ < flow_->most_sends ? time_ : kNever;
  }
  const Flow& flow() const { return *flow_; }
  Octets size() const { return flow_->sends ? (*flow_->sends)[number_].size : flow_->size; }
  // It rises, but not always by 1.
  std::uint64_t number() const { return number_; }
  void advance();

 private:
  void go_to_listed(std::uint64_t number);
  void begin_poisson_block(std::uint64_t block);
  void next_poisson_send();
  std::int64_t draw_gaps(Time mean);
  void begin_burst();

  const Flow* flow_;
  RandomStream random_;
  Time time_;
  std::uint64_t number_ = 0;
  std::uint64_t burst_end_ = 0;  // the number of the first send after this ON period
};

}  // namespace tps
