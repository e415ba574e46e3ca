#pragma once

#include "tps/run/history.h"
#include "tps/run/neighborhoods.h"

namespace tps {

// Reads the scenario's history from the store, or builds and stores it. A serial run's history is
// one empty start.
History obtain_history(const Scenario& scenario, const Neighborhoods& neighborhoods,
                       const RunContext& context);

}  // namespace tps
