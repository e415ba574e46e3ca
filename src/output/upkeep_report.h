#pragma once

#include <string>

#include "tps/store/upkeep.h"

namespace tps {

// What listing, verifying or pruning a store has found.
std::string upkeep_summary(const UpkeepReport& report);
std::string upkeep_json(const UpkeepReport& report);

}  // namespace tps
