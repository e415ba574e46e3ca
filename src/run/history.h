#pragma once

#include "tps/neighbors/search.h"
#include "tps/run/context.h"
#include "tps/run/cuts.h"
#include "tps/run/scenario.h"

namespace tps {

// The state from which a segment's warm-up runs.
struct SegmentStart {
  Packed state;  // empty for a start with empty tables
  Time age{};    // how long the network had run to reach it
  Cost chain{};  // the longest chain of work that it had to wait for
};

struct History {
  Cuts cuts;
  std::vector<SegmentStart> starts;
  Cost cpu{};          // what it cost when it was built
  bool built = false;  // by this invocation
};

// When the warm-up before a cut begins.
inline Time start_time(const Scenario& scenario, Tick cut) {
  return std::max(Time{}, time_of(cut, scenario.duration()) - scenario.plan.warmup);
}

// Simulates the past of the scenario's history source, as its plan says. `make_search` is for that
// source.
History build_history(const Scenario& scenario, const SearchFactory& make_search,
                      const RunContext& context);

}  // namespace tps
