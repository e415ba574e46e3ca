#pragma once

#include <map>

#include "tps/metrics/statistics.h"
#include "tps/run/history/past.h"
#include "tps/run/segments/rounds.h"

namespace tps {

// What an approximate run can tell about the serial run that it stands for.
struct Estimate {
  std::map<std::string, Range> intervals;  // 95%, by the key of the metric
  // Of loss ratio or throughput, whichever is greater, relative to its value and without noise.
  double bias = 0;
  // Some segment's network had run for less than the protocol's memory, so `bias` may be too low.
  bool young_starts = false;

  bool within(double tolerance) const { return !young_starts && bias <= tolerance; }
};

Estimate estimate_serial_run(const Scenario& scenario, const Past& past, const Rounds& rounds);

}  // namespace tps
