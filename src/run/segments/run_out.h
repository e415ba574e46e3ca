#pragma once

#include "tps/metrics/simulation.h"
#include "tps/run/scenario.h"
#include "tps/run/segments/outcome.h"

namespace tps {

// Runs on past the end of a segment that began at `begin`, to see what becomes of its packets. It
// overlaps the next segment by at least `least_overlap`. Returns when the flows were silenced.
Time run_out(Simulation& network, const Scenario& scenario, Tick begin, Tick end,
             Tick least_overlap, Outcome& outcome);

// What happens up to the end of a tick.
Activity run_tick(Simulation& network, Tick tick, Time duration);

}  // namespace tps
