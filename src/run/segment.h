#pragma once

#include "tps/run/outcome.h"
#include "tps/run/simulation.h"
#include "tps/run/ticks.h"

namespace tps {

struct SegmentTask {
  Tick begin = 0;
  Tick end = 0;
  const Packed* state = nullptr;  // if it is empty, tables are empty when the warm-up begins
  bool runs_out = false;          // because the next segment does not go on from this one's end
  Tick least_overlap = 0;         // of that run with the next segment
  std::uint64_t usual_work = 0;   // of a segment; 0 if not known
  bool keeps_end_state = false;
};

// The network at the segment's beginning, after its warm-up and under the scenario's own rules.
std::unique_ptr<Simulation> warm_up(const Simulator& simulator, Tick begin, const Packed& state);

// The parts are the encoded Outcome, and the packed end state or nothing.
Team::Parts run_segment(const Simulator& simulator, const SegmentTask& task, ProgressMeter& meter);

}  // namespace tps
