#pragma once

#include <map>

#include "tps/kernel/stage_store.h"
#include "tps/scenario/formats/options.h"
#include "tps/scenario/trace.h"

namespace tps {

// A smaller file is parsed about as fast as an entry of the store is opened.
inline constexpr std::uintmax_t kSmallestStoredFile = std::uintmax_t{1} << 20;

// Reads a movement file of any format. A large one is parsed once, and then found in the store by
// its content. Throws InputError.
Trace load_trace(const MovementFile& file, const StageStore& store, const Warn& warn);

// The same movement, with nodes absent while they are switched off.
Movement with_switches(const Movement& movement,
                       const std::map<NodeId, std::vector<PresenceSwitch>>& switches,
                       const StageStore& store = {});

}  // namespace tps
