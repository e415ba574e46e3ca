#include "tps/routing/thinning.h"

#include <gtest/gtest.h>

namespace tps::test {
namespace {

using namespace std::chrono_literals;

// Of a timer with a period of one second.
std::vector<Time> firings_until(Time end, const Thinning& thinning) {
  std::vector<Time> times;
  for (Time now = thinning.end_of_period(Time{}, 500ms); now < end;
       now = thinning.end_of_period(now, 1s)) {
    times.push_back(now);
  }
  return times;
}

TEST(Thinning, EveryHistoryHasTheUpdatesOfItsNormalisedLength) {
  for (const auto shape : {Thinning::Shape::constant, Thinning::Shape::rising}) {
    for (const Time end : {30s, 570s}) {
      const Thinning thinning(shape, {Time{}, end}, 15s);
      EXPECT_EQ(firings_until(end, thinning).size(), 15U);
      EXPECT_EQ(firings_until(end + 10s, thinning).size(), 25U);
    }
  }
}

TEST(Thinning, AConstantRateSpacesUpdatesEvenly) {
  const auto times = firings_until(300s, {Thinning::Shape::constant, {Time{}, 300s}, 15s});
  EXPECT_NEAR(to_seconds(times[1] - times[0]), 20, 1e-6);
  EXPECT_NEAR(to_seconds(times[14] - times[13]), 20, 1e-6);
}

TEST(Thinning, ARisingRateStartsAfterTheIdleStretchAndEndsNearTheFullRate) {
  const auto times = firings_until(300s, {Thinning::Shape::rising, {240s, 300s}, 15s});
  EXPECT_GT(times.front(), 240s);
  for (std::size_t update = 2; update < times.size(); ++update) {
    EXPECT_LT(times[update] - times[update - 1], times[update - 1] - times[update - 2]);
  }
  EXPECT_LT(times[14] - times[13], 1200ms);
}

TEST(Thinning, AShortHistoryIsNotSpedUp) {
  EXPECT_EQ(firings_until(10s, {Thinning::Shape::rising, {Time{}, 10s}, 15s}).size(), 10U);
}

}  // namespace
}  // namespace tps::test
