#pragma once

#include "tps/metrics/tally.h"
#include "tps/run/ticks.h"

namespace tps {

// Two simulations of one stretch of time. Fates count where they happen, whenever the packet was
// born.
struct SamplePair {
  Tick begin = 0;
  Tick end = 0;
  Tally first;
  Tally second;
};

using SamplePairs = std::vector<SamplePair>;

}  // namespace tps
