#pragma once

#include "tps/scenario/workload.h"

namespace tps {

// How well a wireless network hangs together, from a few instants spread evenly over the part of
// the run that has nodes.
struct InputFacts {
  double mean_present = 0;     // nodes
  double mean_neighbors = 0;   // of a present node, within the range
  double connected_pairs = 0;  // the share of the pairs of present nodes that have a path
  std::optional<double> connected_flows;  // the same for the ends of flows, while both are present
};

InputFacts survey_inputs(const Workload& workload, Metres range);

// `range_origin` is where the user set the range, or could.
void warn_if_disconnected(const InputFacts& facts, Metres range, const Origin& range_origin,
                          const Warn& warn);

}  // namespace tps
