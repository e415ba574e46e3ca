#pragma once

#include "tps/metrics/simulation.h"
#include "tps/run/context.h"
#include "tps/run/scenario.h"

namespace tps {

// Makes simulations of one scenario, wired or wireless. The first two must outlive them.
struct Simulator {
  const Scenario& scenario;
  const SearchFactory& make_search;
  SubstitutionRules rules = scenario.substitutions;

  Simulator under(SubstitutionRules other_rules) const {
    return {scenario, make_search, std::move(other_rules)};
  }

  // With empty tables and queues.
  std::unique_ptr<Simulation> start(Time time, Thinning thinning = {}) const;
  // These throw DamagedData.
  std::unique_ptr<Simulation> resume(const Snapshot& snapshot) const;
  std::unique_ptr<Simulation> resume(const Packed& state) const {
    return resume(Snapshot(unpack(state)));
  }
};

// Runs in steps, so that a long stretch shows progress.
void run_until(Simulation& simulation, Time end, ProgressMeter& meter);

inline Packed packed_state(Simulation& simulation) {
  return pack(simulation.snapshot().bytes());
}

}  // namespace tps
