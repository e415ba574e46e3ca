#pragma once

#include <span>
#include <vector>

#include "tps/run/ticks.h"

namespace tps {

// Where each segment begins, and then where the last one ends. Strictly ascending.
using Cuts = std::vector<Tick>;

Cuts cut_by_time(std::uint32_t segments);

// Gives the segments equal shares of `work`, which has a count for each tick. A segment's warm-up
// counts towards its share. If that would make the costliest segment cheaper by less than
// `least_gain`, the cuts are those by time, whose start states are at hand.
Cuts cut_by_work(std::uint32_t segments, std::span<const std::uint64_t> work, Tick warmup,
                 double least_gain);

}  // namespace tps
