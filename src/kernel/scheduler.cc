#include "tps/kernel/scheduler.h"

#include <stdexcept>

namespace tps {
namespace {

// Class in the top 2 bits, port in the bottom 4, and the target between them.
std::uint64_t rank_of(EventAddress address) {
  const auto event_class = static_cast<std::uint64_t>(address.event_class);
  const auto target = static_cast<std::uint64_t>(address.target) >> 6;
  return (event_class << 62) | (target << 4) | address.port;
}

}  // namespace

void Scheduler::run_until(Time end) {
  if (end < now_) {
    throw std::logic_error("the clock cannot run backwards");
  }
  for (QueuedEvent* next = queue_.first(now_); next != nullptr && next->at < end;
       next = queue_.first(now_)) {
    now_ = next->at;
    ++events_executed_;
    queue_.erase(*next);
    const Action action = static_cast<Timer*>(next)->action_;
    action.invoke(action.object);
  }
  now_ = end;
}

Timer::Timer(Scheduler& scheduler, EventAddress address, Action action)
    : QueuedEvent{.rank = rank_of(address)}, scheduler_(&scheduler), action_(action) {}

void Timer::arm_at(Time due) {
  cancel();
  if (due >= kNever) {
    return;
  }
  if (due < now()) {
    throw std::logic_error("a timer was armed in the past");
  }
  at = due;
  scheduler_->queue_.insert(*this, now());
}

void Timer::transfer(StateArchive& archive) {
  Time pending = due();
  archive(pending);
  if (archive.loading()) {
    arm_at(pending);
  }
}

}  // namespace tps
