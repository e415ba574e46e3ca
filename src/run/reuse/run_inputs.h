#pragma once

#include <algorithm>
#include <map>
#include <span>
#include "tps/run/reuse/reuse.h"
#include "tps/run/scenario.h"
#include "tps/scenario/cues.h"

namespace tps {

// The inputs of a run that need not matter from time zero.
struct RunInputs {
  static RunInputs of(const Scenario& scenario);

  CueList flows;
  CueList movement;
  std::map<ComponentId, std::uint32_t> limits;
  Time interval{};  // of its timeline
};

// Of all that two runs must have in common for one to take anything from the other.
Digest family_of(const Scenario& scenario);

// Where the inputs of two runs of one family first differ.
struct Differences {
  // `demands` are those that the stored run made on its limits.
  Differences(const RunInputs& own, const RunInputs& stored, std::span<const Demand> demands);

  // Whether a simulation that got to `time`, with its flows sending up to `flows_until`, is the
  // same in both runs.
  bool allow(Time time, Time flows_until) const {
    return flow.time >= flows_until && std::min(movement.time, limit.time) >= time;
  }
  Time first_time() const { return std::min({flow.time, movement.time, limit.time}); }
  Change first(const Scenario& scenario) const;

  Cue flow{kNever};
  Cue movement{kNever};
  Demand limit{.time = kNever};
};

}  // namespace tps
