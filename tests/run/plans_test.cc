#include "support/scenarios.h"
#include "tps/metrics/metric.h"
#include "tps/run/history/windows.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

TEST(Cuts, ShareOutUnevenWorkAndLeaveEvenWorkAlone) {
  std::vector<std::uint64_t> work(kTicksPerRun, 100);
  EXPECT_EQ(cut_by_work(4, work, 0, 0.1), cut_by_time(4));
  std::fill(work.begin() + 3000, work.end(), 300);
  const Cuts cuts = cut_by_work(4, work, 0, 0.1);
  ASSERT_EQ(cuts.size(), 5U);
  EXPECT_NEAR(cuts[1], 3000, 100);
  EXPECT_NEAR(cuts[2], 4000, 10);
  EXPECT_NEAR(cuts[3], 5000, 10);
}

TEST(Cuts, AscendStrictlyEvenIfAllWorkIsInOneTickOrThereIsNone) {
  for (const std::uint64_t spike : {0, 1'000'000}) {
    std::vector<std::uint64_t> work(kTicksPerRun);
    work.back() = spike;
    const Cuts cuts = cut_by_work(1000, work, 2, 0.1);
    EXPECT_EQ(cuts.size(), 1001U);
    EXPECT_EQ(std::ranges::adjacent_find(cuts, std::greater_equal()), cuts.end());
  }
}

TEST(Cuts, FollowTrafficThatStartsLate) {
  const RunResult result =
      run_of(small_scenario({"routing.protocol=aodv", "traffic.start=45", "parallel.segments=6"}));
  EXPECT_GT(result.segments.at(1).begin, kTicksPerRun * 3 / 4);
}

TEST(Windows, AShortRunHasOneAndALongRunsAreBounded) {
  EXPECT_EQ(windows_over_past(shipped_scenario("tps80.toml")).size(), 1U);
  const Scenario scenario =
      shipped_scenario("tps80.toml", {"duration=60000", "parallel.segments=500"});
  std::size_t checkpoints = 0;
  for (const Window& window : windows_over_past(scenario)) {
    EXPECT_LE(time_of(window.end, scenario.duration()) - window.begin, 2 * 375s);
    EXPECT_TRUE(window.begin == Time{} || window.starts.at(0) - window.begin == 375s);
    checkpoints += window.starts.size();
  }
  EXPECT_EQ(checkpoints, 499U);
}

TEST(Plans, ExtremeOnesRunAndCountEveryPacketOnce) {
  for (const Overrides& plan :
       std::vector<Overrides>{{"duration=0.001", "parallel.segments=1000"},
                              {"duration=20", "parallel.segments=300"},
                              {"parallel.segments=2", "parallel.window=0.001"},
                              {"parallel.segments=9", "parallel.warmup=1e7"},
                              {"parallel.segments=4", "traffic.flows=0"},
                              {"parallel.segments=4", "link.model=abstract"}}) {
    SCOPED_TRACE(testing::PrintToString(plan));
    const Scenario scenario = small_scenario(plan);
    const Tally tally = run_of(scenario, {}, 2).tally;
    EXPECT_EQ(tally.sent, run_of(scenario.ground_truth()).tally.sent);
    EXPECT_LE(tally.delivered + tally.dropped(), tally.sent);
  }
}

TEST(Plans, PacketsThatWaitInCongestionAreNotSettledInAQuietNetwork) {
  const Scenario scenario =
      shipped_scenario("loaded50.toml", {"routing.protocol=aodv", "traffic.rate=10", "duration=60",
                                         "parallel.segments=10", "parallel.estimate=false"});
  const Tally tally = run_of(scenario).tally;
  EXPECT_GT(drops(tally, DropReason::seam), tally.sent / 100);
  EXPECT_LT(tally.delivered, run_of(scenario.ground_truth()).tally.delivered * 11 / 10);
}

class SharedHistory : public testing::Test {
 protected:
  Scenario sharing(Overrides overrides) const {
    overrides.push_back("parallel.history_from=" + base.path.string());
    return Scenario::load(base, overrides, Warnings().sink);
  }

  Scratch folder;
  NamedFile base =
      folder.write("base.toml", std::string(kSmallScenario) + "[parallel]\nsegments = 5");
  StageStore store{folder.path() / "store", StageStore::OnWriteFailure::fail, {}};
};

TEST_F(SharedHistory, IsBuiltOnceAndTheResultDoesNotDependOnTheStore) {
  const RunResult first = run_of(Scenario::load(base, {}, Warnings().sink), store);
  for (const char* change : {"traffic.seed=2", "traffic.rate=9", "protocol_seed=2", "mac.slot=9e-6",
                             "radio.range=200"}) {
    const RunResult result = run_of(sharing({change}), store);
    EXPECT_EQ(result.cost.history + result.cost.estimate, Cost{}) << change;
    EXPECT_EQ(time_of(result.segments.at(2).begin - first.segments.at(2).begin, 60s),
              result.warmup);
    EXPECT_EQ(result.warmup == Time{}, change == std::string_view("protocol_seed=2"));
    EXPECT_EQ(result.tally, run_of(sharing({change})).tally) << change;
  }
}

TEST_F(SharedHistory, ALateFlowLeavesTheSegmentsBeforeItAsTheyWere) {
  const RunResult first = run_of(Scenario::load(base, {}, Warnings().sink));
  const RunResult late = run_of(sharing({"flow=[{from = 1, to = 2, start = 59}]"}));
  for (std::size_t segment = 0; segment < 5; ++segment) {
    EXPECT_EQ(late.segments[segment].fingerprint == first.segments[segment].fingerprint,
              segment < 4);
  }
}

TEST_F(SharedHistory, OfAnotherProtocolOrMovementIsRefused) {
  EXPECT_THAT(input_error_of([&] { sharing({"routing.protocol=aodv"}); }),
              mentions("history would be of dsdv"));
  EXPECT_THAT(input_error_of([&] { sharing({"seed=2"}); }),
              mentions("another movement", "traffic.seed"));
}

TEST(Estimate, UsuallyContainsTheSerialValueAndIsNotWide) {
  int contained = 0;
  std::vector<double> serial_values;
  std::vector<double> widths;
  for (int seed = 1; seed <= 30; ++seed) {
    const Scenario scenario = shipped_scenario(
        "fast50.toml", {"parallel.segments=10", "protocol_seed=" + std::to_string(seed)});
    const Range range = run_of(scenario, {}, 2).estimate.value().intervals.at("loss_ratio");
    const Tally serial = run_of(scenario.ground_truth()).tally;
    serial_values.push_back(metric_named("loss_ratio").of(serial, scenario.duration()).value());
    widths.push_back(range.high - range.low);
    contained += range.contains(serial_values.back()) ? 1 : 0;
  }
  EXPECT_GE(contained, 26);
  EXPECT_LT(mean_of(widths), 2.5 * 3.92 * standard_deviation(serial_values));
}

TEST(Estimate, AnEmptyStartOfDsdvIsNeverCalledAccurate) {
  for (const char* warmup : {"parallel.warmup=0", "parallel.warmup=20", "parallel.warmup=160"}) {
    const Scenario scenario = shipped_scenario("tps80.toml", {"parallel.history=none", warmup});
    const RunResult result = run_of(scenario, {}, 2);
    EXPECT_FALSE(result.accurate(0.05));
    EXPECT_GT(result.estimate->bias, 0.1);
    const Tally serial = run_of(scenario.ground_truth()).tally;
    EXPECT_TRUE(
        result.estimate->intervals.at("delivered").contains(static_cast<double>(serial.delivered)));
  }
}

TEST(Estimate, AnAbstractLinkIsApproximateEvenInOneSegment) {
  const RunResult result = run_of(small_scenario({"link.model=abstract"}));
  EXPECT_FALSE(result.exact);
  const auto frames = static_cast<double>(run_of(small_scenario()).tally.frames_sent);
  EXPECT_TRUE(result.estimate.value().intervals.at("frames_sent").contains(frames));
}

TEST(Tolerance, AddsRoundsOnlyWhileItIsNotMet) {
  const auto run = [](Overrides plan) {
    plan.push_back("parallel.segments=6");
    return run_of(small_scenario(plan));
  };
  EXPECT_EQ(run({"parallel.tolerance=30%"}).rounds.size(), 1U);
  EXPECT_TRUE(run({"parallel.tolerance=0"}).exact);

  const RunResult mended =
      run({"parallel.tolerance=5%", "parallel.history=none", "parallel.warmup=0"});
  EXPECT_GT(mended.rounds.size(), 1U);
  EXPECT_TRUE(mended.accurate(0.05));
  EXPECT_FALSE(run({"parallel.tolerance=5%", "parallel.history=none", "parallel.warmup=0",
                    "parallel.iterations=2"})
                   .accurate(0.05));
}

TEST(Team, ResultsComeInOrderAndTheFirstFailureKeepsItsKind) {
  Team team(3);
  const auto count_to = [](std::size_t task) { return Team::Parts(task, Bytes{7}); };
  EXPECT_THAT(team.map(3, count_to), ElementsAre(count_to(0), count_to(1), count_to(2)));
  EXPECT_THROW(team.map(9, [](std::size_t) -> Team::Parts { throw InputError("bad"); }),
               InputError);
  EXPECT_THROW(team.map(9, [](std::size_t) -> Team::Parts { throw std::bad_alloc(); }), TeamError);
}

}  // namespace
}  // namespace tps::test
