#pragma once

#include <string>
#include "tps/run/study/study.h"

namespace tps {

// A row for each run. It says nothing of costs, so it is the same however the study was run.
std::string runs_csv(const Study& study);
// A row for each combination and metric.
std::string means_csv(const Study& study);

// What tpsrun prints: the means, or for a dry run what would be computed.
std::string study_summary(const Study& study);
std::string study_headline(const Study& study);
// Such as "link.queue=10 seed=3".
std::string point_name(const Sweep& sweep, const StudyPoint& point);
std::string point_line(const Sweep& sweep, const StudyPoint& point);
std::string describe(const Forecast& forecast);

}  // namespace tps
