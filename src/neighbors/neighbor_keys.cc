#include "tps/neighbors/neighbor_keys.h"

#include <algorithm>

namespace tps {
namespace {

// A longer epoch is surveyed less often, but leaves more neighbours to test for each frame.
Time epoch_for(MetresPerSecond speed, Ranges ranges) {
  constexpr double kShareOfRangePerEpoch = 0.02;
  const double milliseconds = 1000 * kShareOfRangePerEpoch * ranges.sense.value / speed.value;
  return std::chrono::milliseconds(std::lround(std::clamp(milliseconds, 50.0, 20'000.0)));
}

}  // namespace

NeighborKeys::NeighborKeys(Parameters& parameters)
    : method(static_cast<SearchMethod>(parameters.choice(
          "neighbors.method", "auto", {kSearchMethodNames.begin(), kSearchMethodNames.end()},
          "How a frame's audience is found; all methods give the same result"))),
      epoch(parameters.optional_seconds("neighbors.epoch", "auto", {0.01, kLongestSeconds},
                                        "How long a neighbourhood is reused")) {
  if (const auto side = parameters.optional_number(
          "neighbors.cell", "m", "auto", {0.01, kFarthestMetres}, "Side of a grid cell")) {
    cell = {*side};
  }
}

SearchTuning NeighborKeys::tuned_for(const Movement& movement, Ranges ranges,
                                     VectorPath vector_path) const {
  const MetresPerSecond speed = movement.outline().typical_speed;
  return {ranges, epoch.value_or(epoch_for(speed, ranges)), cell.value_or(ranges.sense), speed,
          vector_path};
}

}  // namespace tps
