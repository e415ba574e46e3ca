#pragma once

#include "tps/run/context.h"
#include "tps/run/history/cuts.h"
#include "tps/run/scenario.h"

namespace tps {

struct Simulator;
struct Survey;

// The state from which a segment's warm-up runs.
struct SegmentStart {
  Packed state;  // empty for a start with empty tables
  Time age{};    // how long the network had run to reach it
  Cost chain{};  // the longest chain of work that it had to wait for
  Time time{};   // follows from the plan, and is not stored
};

struct History {
  Cuts cuts;
  std::vector<SegmentStart> starts;
  Cost cpu{};  // what it cost when it was built
};

// When the warm-up before a cut begins.
inline Time start_time(const Scenario& scenario, Tick cut) {
  return std::max(Time{}, time_of(cut, scenario.duration()) - scenario.plan.warmup);
}

// Abstract history is the history source under one rule: every stand-in, all the time.
inline SubstitutionRules history_rules(const Scenario& scenario) {
  const bool detailed = scenario.plan.history == HistoryKind::detailed;
  return detailed ? scenario.history_source().substitutions : SubstitutionRules(1);
}

// Chooses the cuts, and makes the start states that the survey did not leave. `source` is the
// scenario's history source. The survey may be empty if Plan::needs_survey() is false.
History build_history(const Scenario& scenario, const Simulator& source, const Survey& survey,
                      const RunContext& context);

}  // namespace tps
