#pragma once

#include "tps/output/comparison.h"
#include "tps/run/generate.h"
#include "tps/run/study/study.h"

namespace tps {

// Each is one JSON object and a line end.
std::string run_json(const Scenario& scenario, const RunResult& result);
std::string study_json(const Study& study);
std::string dry_run_json(const Forecast& forecast);
std::string generated_json(const Scenario& scenario, const Generated& generated);
std::string comparison_json(const Comparison& comparison);
std::string positions_json(const Movement& movement, Time time);
std::string parameters_json(std::span<const Declaration> parameters);

}  // namespace tps
