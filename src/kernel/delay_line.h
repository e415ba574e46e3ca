#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "tps/kernel/scheduler.h"

namespace tps {

// A few items that each wait for their own instant, behind one timer. The action is called once
// per item, and must take() it. Items due together leave in the order in which they came.
template <class Item>
class DelayLine {
 public:
  DelayLine(Scheduler& scheduler, EventAddress address, Action on_due)
      : timer_(scheduler, address, on_due) {}

  void add(Time delay, Item item) {
    const Time due = timer_.now() + delay;
    const auto later = std::ranges::upper_bound(waiting_, due, {}, &Waiting::due);
    waiting_.insert(later, {due, std::move(item)});
    timer_.arm_no_later_than(due);
  }

  Item take() {
    Item item = std::move(waiting_.front().item);
    waiting_.erase(waiting_.begin());
    arm();
    return item;
  }

  void transfer(StateArchive& archive) {
    archive(waiting_);
    arm();
  }

 private:
  struct Waiting {
    Time due{};
    Item item;

    void transfer(StateArchive& archive) { archive(due, item); }
  };

  void arm() { timer_.arm_at(waiting_.empty() ? kNever : waiting_.front().due); }

  std::vector<Waiting> waiting_;
  Timer timer_;
};

}  // namespace tps
