#pragma once

#include "tps/kernel/parameters.h"

namespace tps {

// Unit, default, range and meaning of each parameter, as a Markdown table for each TOML table.
std::string parameter_tables(std::span<const Declaration> parameters);

// A scenario file that gives every parameter its value.
std::string resolved_scenario(std::span<const Declaration> parameters);

}  // namespace tps
