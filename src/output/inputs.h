#pragma once

#include <nlohmann/json_fwd.hpp>

#include "tps/output/text_format.h"
#include "tps/run/scenario.h"

namespace tps {

// What a run of a wireless network read. A wired one has no rows, and null.
void add_input_rows(const Scenario& scenario, TextTable& table);
nlohmann::ordered_json inputs_json(const Scenario& scenario);

}  // namespace tps
