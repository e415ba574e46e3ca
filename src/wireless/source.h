#pragma once

#include "tps/scenario/flow.h"
#include "tps/wireless/node.h"

namespace tps {

// Plays a flow into its node. It has no state: where it stands follows from the time.
class Source {
 public:
  Source(const Flow& flow, Seed seed, Scheduler& scheduler, Node& node)
      : flow_(flow),
        node_(node),
        sends_(flow, seed, scheduler.now()),
        timer_(scheduler, {flow.id}, call<&Source::send>(this)) {
    timer_.arm_at(sends_.time());
  }

 private:
  void send() {
    std::uint64_t sequence = sends_.number() * flow_.packets_per_send();
    for (Octets left = flow_.size; left > Octets{};) {
      const Octets piece = std::min(left, flow_.largest_datagram);
      node_.originate({flow_.id, sequence++, timer_.now()}, flow_.to, piece);
      left = left - piece;
    }
    sends_.advance();
    timer_.arm_at(sends_.time());
  }

  const Flow& flow_;
  Node& node_;
  SendTimes sends_;
  Timer timer_;
};

}  // namespace tps
