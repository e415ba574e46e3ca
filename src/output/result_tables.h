#pragma once

#include <string>
#include <vector>
#include "tps/run/run.h"

namespace tps {

// A run's result as CSV, with a row for each flow, node, wired link or interval of time.
std::string flows_csv(const Scenario& scenario, const Breakdown& breakdown);
std::string nodes_csv(const Scenario& scenario, const Breakdown& breakdown);
std::string links_csv(const Scenario& scenario, const Breakdown& breakdown);
std::string intervals_csv(const Timeline& timeline, Time duration);

// id,x,y,z of the nodes that are present. A spreadsheet takes no id for a formula.
std::string positions_csv(const Movement& movement, Time time);

// `columns`, and then "drops_REASON" for each reason.
std::vector<std::string> with_drop_columns(std::vector<std::string> columns);

}  // namespace tps
