#include "tps/kernel/scheduler.h"

#include <stdexcept>
#include <utility>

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
  while (QueuedEvent* const next = queue_.take_first(now_, end)) {
    now_ = std::exchange(next->at, kNever);
    ++events_executed_;
    const Action action = static_cast<Timer*>(next)->action_;
    action.invoke(action.object);
  }
  now_ = end;
}

Timer::Timer(Scheduler& scheduler, EventAddress address, Action action)
    : QueuedEvent{.rank = rank_of(address)}, scheduler_(&scheduler), action_(action) {}

void Timer::reject_the_past() {
  throw std::logic_error("a timer was armed in the past");
}

void Timer::transfer(StateArchive& archive) {
  Time pending = due();
  archive(pending);
  if (archive.loading()) {
    arm_at(pending);
  }
}

}  // namespace tps
