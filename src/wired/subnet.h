#pragma once

#include <deque>

#include "tps/kernel/substitution.h"
#include "tps/wired/channel.h"

namespace tps::wired {

// The mean time that packets wait in a sub-network's queues.
struct Waits {
  Time leaving{};
  Time arriving{};  // at one of its hosts
};

// A sub-network's detailed or abstract form. The packets are in the channels, and stay there. What
// is handed over is the waiting that the detailed form has seen, which the latency stand-in adds to
// the time that a packet takes with empty queues.
class SubnetForm final : public Substitutable {
 public:
  using Measure = std::function<Waits()>;

  // Only the detailed form can measure.
  explicit SubnetForm(Measure measure = {}) : measure_(std::move(measure)) {}

  const Waits& waits() const { return waits_; }

  void hand_over(StateArchive& archive) override {
    Waits shared = measure_ && !archive.loading() ? measure_() : Waits();
    archive(shared);
    waits_ = measure_ ? Waits() : shared;
  }
  void transfer(StateArchive& archive) override { archive(waits_); }

 private:
  Measure measure_;
  Waits waits_;
};

// A sub-network that has a stand-in.
class Subnet final : public Component {
 public:
  Subnet(ComponentId id, std::span<const Crossing> crossings, const Channels& channels,
         const Surroundings& surroundings);

  // Counts a packet, and says which form takes it.
  Fidelity enter() {
    ++entered_;
    return slot_.fidelity();
  }
  std::uint64_t entered() const { return entered_; }
  // Returns whether that was a change.
  bool substitute(Fidelity fidelity);

  Time learnt_wait(bool leaves) const { return leaves ? waits_.leaving : waits_.arriving; }
  Time longest_latency() const { return longest_latency_; }
  // Then packets leave the stand-in in the order in which they entered it.
  bool all_leave_equally_fast() const { return all_leave_equally_fast_; }

  // Packets in the latency stand-in, which go to the forwarder when they are due.
  void hold(const Transit& packet);
  bool holds_any() const { return !held_.empty(); }
  void release_first();
  std::vector<Transit> packets() const { return {held_.begin(), held_.end()}; }

  void transfer(StateArchive& archive) override;

 private:
  Waits measure() const;

  std::uint64_t entered_ = 0;
  Waits waits_;  // those of the abstract form
  bool all_leave_equally_fast_ = true;
  Slot<SubnetForm> slot_;
  std::deque<Transit> held_;  // by ascending time
  Timer timer_;
  Time longest_latency_{};
  std::span<const Crossing> crossings_;
  const Channels& channels_;
  const Surroundings& surroundings_;
};

}  // namespace tps::wired
