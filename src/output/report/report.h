#pragma once

#include <string>

#include "tps/output/comparison.h"
#include "tps/run/study/study.h"

namespace tps {

// Each is one HTML page that needs no other file.
std::string run_report(const Scenario& scenario, const RunResult& result);
std::string study_report(const Study& study);
std::string comparison_report(const Comparison& comparison);

}  // namespace tps
