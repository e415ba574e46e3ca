#pragma once

#include "tps/kernel/scheduler.h"
#include "tps/scenario/flow.h"

namespace tps {

// Calls send(sequence, payload) for each packet of a flow, at its time. It has no state: where it
// stands follows from the clock.
template <class Send>
class FlowPlayer {
 public:
  FlowPlayer(const Flow& flow, Seed seed, Scheduler& scheduler, Send send)
      : timer_(scheduler, {flow.id}, call<&FlowPlayer::play>(this)),
        send_(std::move(send)),
        sends_(flow, seed, scheduler.now()) {
    timer_.arm_at(sends_.time());
  }

 private:
  void play() {
    const Flow& flow = sends_.flow();
    if (flow.size <= flow.largest_datagram) {
      send_(sends_.number(), sends_.size());
    } else {
      send_in_pieces(flow);
    }
    sends_.advance();
    timer_.arm_at(sends_.time());
  }

  void send_in_pieces(const Flow& flow) {
    std::uint64_t sequence = sends_.number() * flow.packets_per_send();
    for (Octets left = sends_.size(); left > Octets{};) {
      const Octets piece = std::min(left, flow.largest_datagram);
      send_(sequence++, piece);
      left = left - piece;
    }
  }

  Timer timer_;
  Send send_;
  SendTimes sends_;
};

}  // namespace tps
