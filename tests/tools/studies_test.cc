#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "support/tools.h"

namespace tps::test {
namespace {

using Studies = ToolTest;
using ReuseByTheTools = ToolTest;

const std::string kStudy = "tpsrun s.toml --sweep routing.protocol=dsdv,aodv --seeds 3";

TEST_F(Studies, EachRowIsTheSingleRunAndTheMeansHaveIntervals) {
  const Json study = json_of(kStudy + " --out study");
  ASSERT_EQ(study["runs"].size(), 6U);
  EXPECT_EQ(study["runs"][4]["fingerprint"],
            json_of("tpsrun s.toml --no-store --routing aodv --set seed=2")["fingerprint"]);

  double sum = 0;
  double squares = 0;
  for (int seed = 0; seed < 3; ++seed) {
    const double hops = study["runs"][seed]["metrics"]["mean_hops"];
    sum += hops;
    squares += hops * hops;
  }
  const double margin = 4.302653 * std::sqrt((squares - sum * sum / 3) / 2 / 3);
  EXPECT_NEAR(study["means"][0]["metrics"]["mean_hops"]["high"], sum / 3 + margin, 1e-5);
  EXPECT_EQ(std::ranges::count(folder.read("study/runs.csv"), '\n'), 7);
  EXPECT_EQ(run(mpirun(2) + kStudy + " --no-store --csv").out, folder.read("study/runs.csv"));
}

TEST_F(Studies, ADryRunListsWhatIsMissingAndOnlyThatIsRun) {
  json_of("tpsrun s.toml --seeds 2");
  EXPECT_THAT(run(kStudy + " --dry-run").out,
              mentions("dsdv seed=2  stored", "dsdv seed=3  compute", "4 runs would be computed"));
  EXPECT_THAT(run(kStudy).out, mentions("4 computed, 2 already stored, 0 failed"));
}

TEST_F(Studies, PointsReuseEachOther) {
  const Json study = json_of("tpsrun s.toml --sweep link.queue=200,400,300");
  EXPECT_EQ(study["cost"]["events_reused"], 2 * study["cost"]["events_executed"].get<int>());
}

TEST_F(Studies, AFailedPointDoesNotLoseTheOthers) {
  const Finished finished = run("tpsrun s.toml --sweep link.queue=0,10 --out study");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err, mentions("link.queue=0 seed=1", "out of range"));
  EXPECT_THAT(folder.read("study/runs.csv"), mentions("out of range", "\n10,1,true,"));
}

TEST_F(Studies, KilledAndStartedAgainItGivesTheSameTableAndRepeatsNothing) {
  const std::string study = "tpsrun s.toml --set duration=300 --seeds 24 --jobs 1 --csv";
  const std::string count_points = "grep -c '^seed=' said";  // a slow study also prints progress
  run(study + " 2>said & until [ $(" + count_points +
      ") -ge 3 ]; do sleep 0.002; done; kill -9 $!; wait");
  const int finished_before = std::stoi(run(count_points).out);
  ASSERT_LT(finished_before, 24);

  const Finished again = run(study);
  for (int seed = 1; seed <= finished_before; ++seed) {
    EXPECT_THAT(again.err, mentions(fmt::format("seed={}: stored", seed)));
  }
  EXPECT_EQ(again.out, run(study + " --no-store").out);
}

TEST_F(ReuseByTheTools, TheSummaryNamesTheRunTheShareAndTheChange) {
  folder.write("late.toml", "extends = 's.toml'\n[[flow]]\nfrom = 3\nto = 17\nstart = 50");
  json_of("tpsrun s.toml");
  EXPECT_THAT(run("tpsrun late.toml --check-reuse").out,
              mentions("% of the events, from the run 's.toml'", "a flow from '3' to '17', at 50 s",
                       "with the same result"));
  // The generated movement goes on where the stored run's ended, and that is no change.
  EXPECT_THAT(run("tpsrun s.toml --set duration=80").out, mentions("the rest was not stored"));
  EXPECT_EQ(json_of("tpsrun s.toml --no-reuse")["cost"]["events_reused"], 0);
}

TEST_F(ReuseByTheTools, AfterAnMpiRunALateFlowRunsOnlyTheSegmentsThatItCanAffect) {
  folder.write("first.toml", "extends = 's.toml'\nduration = 200\nparallel.segments = 20");
  folder.write("late.toml", R"(extends = 'first.toml'
parallel.history_from = 'first.toml'
[[flow]]
from = 3
to = 17
start = 180)");
  json_of(mpirun(3) + "tpsrun first.toml");
  const Json late = json_of(mpirun(2) + "tpsrun late.toml");
  EXPECT_EQ(late["cost"]["history_s"], 0);
  EXPECT_EQ(late["fingerprint"], json_of("tpsrun late.toml --no-store")["fingerprint"]);
  for (const Json& segment : late["segments"]) {
    // A segment runs on past its end, for at most its own length.
    const double end = segment["end_s"];
    if (2 * end - segment["begin_s"].get<double>() <= 180) {
      EXPECT_EQ(segment["events_executed"], 0) << segment;
    } else if (end > 180) {
      EXPECT_GT(segment["events_executed"], 0) << segment;
    }
  }
}

}  // namespace
}  // namespace tps::test
