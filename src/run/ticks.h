#pragma once

#include <cstdint>

#include "tps/kernel/time.h"

namespace tps {

// Every run is divided into the same number of equal ticks. Segments are cut, and activity is
// counted, at their boundaries, so one serial run can be compared with any plan.
using Tick = std::int32_t;

inline constexpr Tick kTicksPerRun = 6000;

constexpr Time time_of(Tick tick, Time duration) {
  return duration / kTicksPerRun * tick + duration % kTicksPerRun * tick / kTicksPerRun;
}

constexpr double share_of(Tick ticks) {
  return static_cast<double>(ticks) / kTicksPerRun;
}

}  // namespace tps
