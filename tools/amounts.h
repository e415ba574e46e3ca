#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "tps/kernel/time.h"

namespace tps {

// Numbers with units, as given to a flag. All throw InputError.

// As in 90m, 12h or 30d.
std::chrono::duration<double> parse_age(const std::string& flag, const std::string& text);
// In bytes, as in 500M, 1.5GiB or 2GB.
std::uintmax_t parse_size(const std::string& flag, const std::string& text);
// Of --trace-window, in seconds, as in 100:110.
Interval parse_window(const std::string& text);

}  // namespace tps
