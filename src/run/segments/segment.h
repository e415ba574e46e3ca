#pragma once

#include <memory>
#include "tps/run/reuse/checkpoints.h"
#include "tps/run/simulation.h"

namespace tps {

struct SegmentTask {
  Tick begin = 0;
  Tick end = 0;
  const Packed* state = nullptr;  // if it is empty, tables are empty when the warm-up begins
  bool runs_out = false;          // because the next segment does not go on from this one's end
  Tick least_overlap = 0;         // of that run with the next segment
  bool keeps_end_state = false;
};

struct SegmentResult {
  Outcome outcome;
  Reuse reuse;
  Packed end_state;  // if it was asked for
};

// The network at the segment's beginning, after its warm-up and under the scenario's own rules.
std::unique_ptr<Simulation> warm_up(const Simulator& simulator, Tick begin, const Packed& state);

Checkpoints::Wanted checkpoint_wanted_for(const SegmentTask& task, const Scenario& scenario,
                                          const RunContext& context);

// Takes what it can from earlier runs, and records the rest for later ones.
SegmentResult run_segment(const Simulator& simulator, const SegmentTask& task,
                          Checkpoints& checkpoints, const RunContext& context,
                          ProgressMeter& meter);

}  // namespace tps
