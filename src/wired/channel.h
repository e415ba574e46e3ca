#pragma once

#include <memory>

#include "tps/kernel/component.h"
#include "tps/kernel/ring.h"
#include "tps/kernel/scheduler.h"
#include "tps/kernel/witness.h"
#include "tps/wired/transit.h"

namespace tps::wired {

// Takes packets on from wherever they have waited.
class Forwarder {
 public:
  // At the far end of a channel. The packet's step is still the one that sent it.
  virtual void on_arrival(const Transit& packet) = 0;
  virtual void forward(Transit packet) = 0;

 protected:
  ~Forwarder() = default;
};

struct Surroundings {
  Scheduler& scheduler;
  Forwarder& forwarder;
  const TransitCodec& codec;
  Testimony& testimony;
};

// One direction of a link, with the drop-tail queue before it. Service is first come, first served,
// so a packet's departure is known when it joins, and a hop takes one event.
class Channel final : public Component {
 public:
  Channel(const Topology& topology, ChannelIndex self, const Surroundings& surroundings);

  // Queues a packet at `time`. Returns when it reaches the far end, or kNever if the queue is full.
  // A packet that leaves just then has made room.
  Time admit(Time time, Time wire_time) {
    while (!departures_.empty() && departures_.front() <= time) {
      departures_.pop();
    }
    if (queue_limit_.exceeded_by(departures_.size())) {
      return kNever;
    }
    const Time start = departures_.empty() ? time : departures_[departures_.size() - 1];
    constexpr int kSmoothingBits = 7;
    mean_wait_ += learns_ * (((start - time).count() - mean_wait_) >> kSmoothingBits);
    departures_.push(start + wire_time);
    return start + wire_time + delay_;
  }

  // Hands an admitted packet to the forwarder when it is due.
  void carry(const Transit& packet) {
    in_flight_.push(packet);
    if (!timer_.armed()) {
      timer_.arm_at(packet.due);
    }
  }

  // In the queue, over about the last hundred packets.
  Time mean_wait() const { return Time(mean_wait_); }
  std::vector<Transit> packets() const { return in_flight_.items(); }
  NodeId sender() const { return sender_; }
  NodeId receiver() const { return receiver_; }
  void transfer(StateArchive& archive) override;

 private:
  void on_due();

  Timer timer_;
  Ring<Transit> in_flight_;
  Ring<Time> departures_;  // of the packet on the wire, and of those that wait
  Time delay_;
  std::int64_t mean_wait_ = 0;
  Witness queue_limit_;
  std::int32_t learns_;  // 1 if some stand-in takes over its mean wait, else 0
  NodeId sender_;
  NodeId receiver_;
  const Surroundings& surroundings_;
};

using Channels = std::vector<std::unique_ptr<Channel>>;

}  // namespace tps::wired
