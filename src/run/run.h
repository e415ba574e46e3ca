#pragma once

#include "tps/metrics/metric.h"
#include "tps/run/reuse/reuse.h"
#include "tps/run/segments/estimate.h"

namespace tps {

// The value of each of all_metrics(), where it is defined.
using Figures = std::vector<std::optional<double>>;

Figures figures_of(const Tally& tally, Time duration);

struct SegmentReport {
  Tick begin = 0;
  Tick end = 0;
  bool exact = false;
  Activity activity;
  std::uint64_t fingerprint = 0;  // of its own records
  Cost cpu{};                     // when it was computed
  std::uint64_t events_executed = 0;
  std::uint64_t events_reused = 0;
  Interval history;  // what its start state was made from; the warm-up follows
  Time reused_until{};
};

struct RoundReport {
  std::uint32_t number = 0;
  std::size_t exact_segments = 0;
  Figures figures;
  std::optional<Estimate> estimate;
};

struct RunCost {
  Cost wall{};
  Cost cpu{};
  Cost slowest_segment{};
  Cost critical_path{};
  Cost history{};
  Cost estimate{};
  Cost cold_chain{};  // the longest chain of history and segments, as they cost when computed
  std::uint64_t events_executed = 0;
  std::uint64_t peak_rss_bytes = 0;
};

struct RunResult {
  bool exact = false;
  Tally tally;
  Breakdown breakdown;
  std::optional<Estimate> estimate;  // of an approximate run
  std::vector<SegmentReport> segments;
  std::vector<RoundReport> rounds;
  Time warmup{};  // the longest
  bool used_stand_in = false;
  std::optional<NeighborChoice> neighbors;
  RunCost cost;
  Reuse reuse;
  bool reuse_checked = false;

  // Whether the result is exact, or its estimated bias is within `tolerance`.
  bool accurate(double tolerance) const {
    return exact || (estimate && estimate->within(tolerance));
  }
};

// Without `parallel.tolerance`, a run is called accurate within this.
inline constexpr double kUsualTolerance = 0.05;

// Builds the stages that the store lacks, and runs the plan, reusing what it can of earlier runs.
// `on_round` is called after every round.
RunResult run_scenario(const Scenario& scenario, const RunContext& context,
                       const std::function<void(const RoundReport&)>& on_round = {});

// What run_scenario() would have to do.
struct Forecast {
  bool builds_history = false;
  double share_reused = 0;  // of the first round
  bool is_guess = false;
};

Forecast forecast(const Scenario& scenario, const RunContext& context);

}  // namespace tps
