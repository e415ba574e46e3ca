#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/movement.h"

namespace tps {

// id,x,y,z of the nodes that are present. A spreadsheet takes no id for a formula.
std::string positions_csv(const Movement& movement, Time time);

// Unit, default, range and meaning of each parameter, as a Markdown table for each TOML table.
std::string parameter_tables(std::span<const Declaration> parameters);

// A scenario file that gives every parameter its value.
std::string resolved_scenario(std::span<const Declaration> parameters);

}  // namespace tps
