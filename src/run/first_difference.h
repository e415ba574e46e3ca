#pragma once

#include "tps/run/context.h"
#include "tps/run/replay.h"
#include "tps/run/scenario.h"

namespace tps {

// Each side is the record in words, or nothing if that run has no further record at this instant.
struct FirstDifference {
  Time time{};
  std::optional<std::string> first;
  std::optional<std::string> second;
};

// Repeats two runs side by side, as they were planned, until their records differ.
std::optional<FirstDifference> find_first_difference(const Rerun& first, const Rerun& second,
                                                     const RunContext& context);

}  // namespace tps
