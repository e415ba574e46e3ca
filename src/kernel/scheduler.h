#pragma once

#include <cstdint>

#include "tps/kernel/event_queue.h"
#include "tps/kernel/ids.h"
#include "tps/kernel/state_archive.h"
#include "tps/kernel/time.h"

namespace tps {

// At one instant, events fire in this order.
enum class EventClass : std::uint8_t { completion, timeout, arrival };

// Who an event is for. Together with the time it decides the order, so no two timers share one.
struct EventAddress {
  ComponentId target;
  std::uint8_t port = 0;  // below 16
  EventClass event_class = EventClass::timeout;
};

// A member function and its object. It is wired at construction, and is not state.
struct Action {
  void* object;
  void (*invoke)(void*);
};

template <auto Method, class Owner>
Action call(Owner* owner) {
  return {owner, [](void* object) { (static_cast<Owner*>(object)->*Method)(); }};
}

// The clock, and an index of the armed timers. It holds no state of its own but the time: every
// pending event is a Timer inside some component, and is saved with that component.
class Scheduler {
 public:
  explicit Scheduler(Time start = {}) : now_(start) {}
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  Time now() const { return now_; }
  std::uint64_t events_executed() const { return events_executed_; }

  // Fires every event due before `end`, then sets the clock to `end`.
  void run_until(Time end);

 private:
  friend class Timer;

  Time now_;
  std::uint64_t events_executed_ = 0;
  EventQueue queue_;
};

// At most one pending event. It must not outlive its scheduler.
class Timer : private QueuedEvent {
 public:
  Timer(Scheduler& scheduler, EventAddress address, Action action);
  ~Timer() { cancel(); }
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;

  Time now() const { return scheduler_->now(); }
  bool armed() const { return at != kNever; }
  Time due() const { return at; }

  // Replaces the pending event, if any. kNever cancels it; a time in the past is a logic error.
  void arm_at(Time due) {
    cancel();
    if (due < now()) {
      reject_the_past();
    }
    if (due < kNever) {
      at = due;
      scheduler_->queue_.insert(*this, now());
    }
  }
  void arm_in(Time delay) { arm_at(now() + delay); }
  // Keeps the pending event if it is earlier.
  void arm_no_later_than(Time latest) {
    if (latest < due()) {
      arm_at(latest);
    }
  }
  void cancel() {
    if (armed()) {
      scheduler_->queue_.erase(*this);
    }
  }

  void transfer(StateArchive& archive);

 private:
  friend class Scheduler;

  [[noreturn]] static void reject_the_past();

  Scheduler* scheduler_;
  Action action_;
};

}  // namespace tps
