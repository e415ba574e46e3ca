#pragma once

#include "tps/run/history/history.h"
#include "tps/run/neighborhoods.h"
#include "tps/run/segments/sample_pair.h"

namespace tps {

// All that is computed before the segments run.
struct Past {
  History history;
  SamplePairs reference;  // empty if the run needs no estimate
  // What this invocation spent on them.
  Cost history_cpu{};
  Cost reference_cpu{};
};

// Nothing if it would have to be built.
std::optional<History> stored_history(const Scenario& scenario, const RunContext& context);
// Equal for runs that share their history.
Digest history_inputs(const Scenario& scenario);

// Reads from the store what it has, and builds and stores the rest. A serial run's history is one
// empty start.
Past obtain_past(const Scenario& scenario, const Neighborhoods& neighborhoods,
                 const RunContext& context);

}  // namespace tps
