#pragma once

#include "tps/run/scenario.h"
#include "tps/run/ticks.h"

namespace tps {

// One worker's share of a pass over the past.
struct Window {
  Time begin{};              // with empty tables
  std::vector<Time> starts;  // ascending
  // It accounts for the work from `first` to `end`. Before `grown_up` its network is too young to
  // say much about that.
  Tick first = 0;
  Tick grown_up = 0;
  Tick end = 0;
  std::vector<Tick> sample_bounds;  // of consecutive samples up to `end`, if it has any
};

// A window is up to twice as long as the past that it must first run through, so that together they
// cover at most about twice the run. At least six samples are spread over them.
std::vector<Window> windows_over_past(const Scenario& scenario);

}  // namespace tps
