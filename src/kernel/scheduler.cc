#include "tps/kernel/scheduler.h"

#include <stdexcept>

namespace tps {
namespace {

constexpr Time kNearHorizon = std::chrono::milliseconds(25);

// Class in the top 2 bits, port in the bottom 4, and the target between them.
std::uint64_t rank_of(EventAddress address) {
  const auto event_class = static_cast<std::uint64_t>(address.event_class);
  const auto target = static_cast<std::uint64_t>(address.target) >> 6;
  return (event_class << 62) | (target << 4) | address.port;
}

}  // namespace

inline bool TimerHeap::before(const Item& left, const Item& right) {
  if (left.due == right.due) [[unlikely]] {
    return left.timer->rank_ < right.timer->rank_;
  }
  return left.due < right.due;
}

inline void TimerHeap::place(Item item, std::size_t position) {
  items_[position] = item;
  item.timer->position_ = position;
}

inline void TimerHeap::sift_up(Item item, std::size_t position) {
  while (position > 0) {
    const std::size_t parent = (position - 1) / 2;
    if (!before(item, items_[parent])) {
      break;
    }
    place(items_[parent], position);
    position = parent;
  }
  place(item, position);
}

inline void TimerHeap::insert(Item item) {
  items_.emplace_back();
  sift_up(item, items_.size() - 1);
}

// The hole sinks to a leaf without a hard-to-predict branch, and the last item rises from there.
void TimerHeap::erase(std::size_t position) {
  const Item last = items_.back();
  items_.pop_back();
  const std::size_t size = items_.size();
  if (position == size) {
    return;
  }
  for (std::size_t child = 2 * position + 1; child < size; child = 2 * position + 1) {
    if (child + 1 < size) {
      child += static_cast<std::size_t>(before(items_[child + 1], items_[child]));
    }
    place(items_[child], position);
    position = child;
  }
  sift_up(last, position);
}

void Scheduler::run_until(Time end) {
  if (end < now_) {
    throw std::logic_error("the clock cannot run backwards");
  }
  while (!near_.empty() || !far_.empty()) {
    const bool far_first =
        near_.empty() || (!far_.empty() && TimerHeap::before(far_.top(), near_.top()));
    const TimerHeap::Item next = far_first ? far_.top() : near_.top();
    if (next.due >= end) {
      break;
    }
    next.timer->cancel();
    now_ = next.due;
    ++events_executed_;
    next.timer->action_.invoke(next.timer->action_.object);
  }
  now_ = end;
}

Timer::Timer(Scheduler& scheduler, EventAddress address, Action action)
    : scheduler_(&scheduler), rank_(rank_of(address)), action_(action) {}

void Timer::arm_at(Time due) {
  cancel();
  if (due >= kNever) {
    return;
  }
  if (due < now()) {
    throw std::logic_error("a timer was armed in the past");
  }
  due_ = due;
  heap_ = due - now() < kNearHorizon ? &scheduler_->near_ : &scheduler_->far_;
  heap_->insert({due, this});
}

void Timer::transfer(StateArchive& archive) {
  Time pending = due();
  archive(pending);
  if (archive.loading()) {
    arm_at(pending);
  }
}

}  // namespace tps
