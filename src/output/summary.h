#pragma once

#include "tps/output/comparison.h"
#include "tps/run/generate.h"

namespace tps {

// What the tools print without --json.
std::string run_summary(const Scenario& scenario, const RunResult& result);
std::string round_line(const Scenario& scenario, const RoundReport& round);
std::string generated_summary(const Scenario& scenario, const Generated& generated);
std::string comparison_summary(const Comparison& comparison);

// Why a run did not meet its `parallel.tolerance`; nothing if it did, or has none.
std::optional<std::string> unmet_tolerance(const Scenario& scenario, const RunResult& result);

// Lines that reports repeat.
std::string headline(const Scenario& scenario);
std::string describe_plan(const Scenario& scenario, const RunResult& result);
std::string describe_bias(const Estimate& estimate, double tolerance);

}  // namespace tps
