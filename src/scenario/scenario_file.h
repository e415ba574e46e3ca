#pragma once

#include <span>
#include <string>

#include "tps/kernel/settings.h"
#include "tps/scenario/text_file.h"

namespace tps {

// The keys of a TOML scenario file, on top of those of the files that it extends, and under
// `overrides`, each "KEY=VALUE". Throws InputError.
Settings read_scenario_file(const NamedFile& file, std::span<const std::string> overrides);

}  // namespace tps
