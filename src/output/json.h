#pragma once

#include "tps/output/comparison.h"
#include "tps/run/generate.h"

namespace tps {

// Each is one JSON object and a line end.
std::string run_json(const Scenario& scenario, const RunResult& result);
std::string generated_json(const Scenario& scenario, const Generated& generated);
std::string comparison_json(const Comparison& comparison);
std::string positions_json(const Movement& movement, Time time);
std::string parameters_json(std::span<const Declaration> parameters);

// Reads what run_json() wrote. Throws InputError.
RunRecord parse_run_json(const std::string& text, const Origin& origin);

}  // namespace tps
