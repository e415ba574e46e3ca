#pragma once

#include "tps/run/history/history.h"
#include "tps/run/segments/sample_pair.h"
#include "tps/run/simulation.h"

namespace tps {

// A start state that is at hand.
struct DatedStart {
  Time time{};
  SegmentStart start;
};

// One run through the past. On a long run it is split into windows that run side by side, each from
// empty tables and through at least Plan::window before its first start state.
struct Pass {
  Simulator simulator;
  bool keeps_states = false;
  bool samples_only = false;  // then windows without a sample are left out
};

struct Survey {
  // At the starts of segments cut by time, from the empty state at 0.
  std::vector<DatedStart> starts{1};
  std::vector<std::uint64_t> work;  // by tick
  SamplePairs samples;              // a few stretches, the same in every pass; only `first` is set
  std::size_t windows = 0;
  Cost longest_window{};
  Cost cpu{};
};

// Runs all passes side by side.
std::vector<Survey> survey_past(const Scenario& scenario, std::span<const Pass> passes,
                                const RunContext& context);

}  // namespace tps
