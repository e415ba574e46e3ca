#include "tps/kernel/scheduler.h"

#include <gmock/gmock.h>

#include <deque>
#include <set>

#include "support/property.h"
#include "tps/kernel/delay_line.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

class Bell {
 public:
  Bell(Scheduler& scheduler, EventAddress address, int name, std::vector<int>& rung)
      : timer(scheduler, address, call<&Bell::ring>(this)), name_(name), rung_(rung) {}

  Timer timer;

 private:
  void ring() { rung_.push_back(name_); }

  int name_;
  std::vector<int>& rung_;
};

TEST(Scheduler, TiesBreakByClassThenTargetThenPortWhateverTheOrderOfArming) {
  Scheduler scheduler;
  std::vector<int> rung;
  const ComponentId low{1 << 10};
  const ComponentId high{2 << 10};
  std::deque<Bell> bells;
  bells.emplace_back(scheduler, EventAddress{low, 0, EventClass::arrival}, 5, rung);
  bells.emplace_back(scheduler, EventAddress{high, 0}, 4, rung);
  bells.emplace_back(scheduler, EventAddress{low, 0}, 2, rung);
  bells.emplace_back(scheduler, EventAddress{low, 1}, 3, rung);
  bells.emplace_back(scheduler, EventAddress{high, 9, EventClass::completion}, 1, rung);
  for (Bell& bell : bells) {
    bell.timer.arm_at(1ms);
  }
  scheduler.run_until(1ms);
  EXPECT_THAT(rung, testing::IsEmpty());
  scheduler.run_until(1ms + 1ns);
  EXPECT_THAT(rung, ElementsAre(1, 2, 3, 4, 5));
}

TEST(Scheduler, RefusesThePast) {
  Scheduler scheduler(1s);
  std::vector<int> rung;
  Bell bell(scheduler, {}, 0, rung);
  EXPECT_THROW(bell.timer.arm_at(999ms), std::logic_error);
  EXPECT_THROW(scheduler.run_until(999ms), std::logic_error);
}

// The delays range from one crowded bucket, over the wheel's horizon, to many turns.
TEST(Scheduler, FiresInTheOrderOfASortedSet) {
  check_property(60, [] {
    constexpr int kBells = 60;
    const int delay_bits = Dice::integer(1, 30);
    RandomStream random = Dice::stream();
    const auto delay = [&] { return Time(random.below(1U << delay_bits)); };
    Scheduler scheduler;
    std::vector<int> rung;
    std::deque<Bell> bells;
    for (int name = 0; name < kBells; ++name) {
      bells.emplace_back(scheduler, EventAddress{static_cast<ComponentId>(name << 10)}, name, rung);
    }
    std::set<std::pair<Time, int>> pending;
    std::vector<int> expected;
    for (int step = 0; step < 1000; ++step) {
      const auto name = static_cast<int>(random.below(kBells));
      const Time due = random.below(8) == 0 ? kNever : scheduler.now() + delay();
      std::erase_if(pending, [&](const auto& event) { return event.second == name; });
      pending.emplace(due, name);
      bells[name].timer.arm_at(due);
      scheduler.run_until(scheduler.now() + delay() / kBells);
      for (; !pending.empty() && pending.begin()->first < scheduler.now();
           pending.erase(pending.begin())) {
        expected.push_back(pending.begin()->second);
      }
    }
    return rung == expected;
  });
}

struct Conveyor {
  void arrive() { arrived.push_back(line.take()); }

  Scheduler scheduler;
  DelayLine<int> line{scheduler, {}, call<&Conveyor::arrive>(this)};
  std::vector<int> arrived;
};

TEST(DelayLine, ItemsLeaveByTimeAndThenInTheOrderOfComing) {
  Conveyor conveyor;
  conveyor.line.add(2ms, 1);
  conveyor.line.add(1ms, 2);
  conveyor.line.add(2ms, 3);
  conveyor.scheduler.run_until(1s);
  EXPECT_THAT(conveyor.arrived, ElementsAre(2, 1, 3));
}

}  // namespace
}  // namespace tps::test
