#pragma once

#include "tps/run/run.h"

namespace tps {

// One metric over many protocol seeds. All figures are relative to the mean of the serial runs.
struct SeedError {
  enum class Verdict { no_bias_found, bias_below_noise, biased };

  double mean = 0;
  Range interval;            // 95%, of the mean
  double serial_spread = 0;  // the standard deviation of the serial runs

  Verdict verdict() const;
};

struct SeedStudy {
  std::uint32_t seeds = 0;
  // For each of all_metrics(), unless it is undefined in some run or always 0.
  std::vector<std::optional<SeedError>> errors;
};

// Runs the plan and the serial run for `seeds` protocol seeds, from the scenario's own upwards.
SeedStudy study_seeds(const Scenario& scenario, std::uint32_t seeds, const RunContext& context);

}  // namespace tps
