#pragma once

#include <string>
#include <string_view>

#include "tps/metrics/breakdown.h"
#include "tps/output/json_values.h"
#include "tps/run/scenario.h"

namespace tps {

// Both leave out what would make the page large, and say so in their "note".
Json map_json(const Scenario& scenario);
Json topology_json(const Scenario& scenario, const Breakdown& breakdown);

// A node's name as a page shows it.
std::string shown_name(std::string_view name);

}  // namespace tps
