#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>
#include "tps/run/scenario.h"

namespace tps {

// What a study needs to know of a point to decide when to run it.
struct Kinship {
  // `early` is the same for all points. Inputs that differ before it leave little to reuse.
  static Kinship of(const Scenario& scenario, Time early);

  Digest events;   // equal for points that can take much from each other
  Digest history;  // equal for points that share one
  Time duration{};
  std::uint64_t sum_of_limits = 0;
};

// The numbers of the points, in two waves. The first has one point of each kin, and the second
// those that can then draw on it. Points without a kinship are left out.
std::array<std::vector<std::size_t>, 2> waves_of(std::span<const std::optional<Kinship>> points);

}  // namespace tps
