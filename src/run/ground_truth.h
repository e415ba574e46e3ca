#pragma once

#include <optional>
#include <string>
#include "tps/run/run.h"

namespace tps {

// The serial run without stand-ins.
struct GroundTruth {
  Tally tally;
  Timeline timeline;
  Cost cpu{};  // when it was computed
};

GroundTruth obtain_ground_truth(const Scenario& scenario, const RunContext& context);

// By its address a stored one is found without the scenario's input files.
std::string ground_truth_address(const Scenario& scenario);
std::optional<GroundTruth> find_ground_truth(const std::string& address, const RunContext& context);

}  // namespace tps
