#pragma once

#include <span>
#include <string>

#include "tps/kernel/settings.h"
#include "tps/scenario/text_file.h"

namespace tps {

// The keys of a TOML scenario file, on top of those of the files that it extends, and under
// `overrides`, each "KEY=VALUE". With an empty path there are only those. Throws InputError.
Settings read_scenario_file(const NamedFile& file, std::span<const std::string> overrides);

}  // namespace tps
