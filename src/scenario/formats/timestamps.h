#pragma once

#include <optional>
#include <string_view>

#include "tps/kernel/time.h"
#include "tps/scenario/formats/options.h"

namespace tps {

// The seconds in H:MM:SS or D:HH:MM:SS, perhaps with a fraction.
std::optional<double> parse_clock(std::string_view text);
// The time since 1970 of a date, then T or a space and HH:MM[:SS[.fraction]], then perhaps AM or
// PM, then perhaps Z or an offset. Without either it counts as UTC. Unless `order` is given, a date
// such as 01/02/2024 gives nothing.
std::optional<Time> parse_timestamp(std::string_view text, DateOrder order);
// In one order or the other.
bool is_timestamp(std::string_view text);

}  // namespace tps
