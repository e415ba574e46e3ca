#pragma once

#include <optional>

#include "tps/run/history/history.h"

namespace tps {

// The leader reads for all, so a rank need not see the store. Nothing if missing or damaged.
std::optional<History> read_history(const EntryKey& key, std::uint32_t segments,
                                    const RunContext& context);
void write_history(const EntryKey& key, const std::string& made_for, const History& history,
                   const RunContext& context);

}  // namespace tps
