#include "tps/neighbors/neighbor_keys.h"

#include <algorithm>

namespace tps {
namespace {

// While the node moves. Jumps, also those written as an absurd speed, do not count.
MetresPerSecond mean_speed(const Track& track) {
  constexpr double kFastestTrueSpeed = 1e5;
  double metres = 0;
  double seconds = 0;
  for (std::size_t leg = 0; leg + 1 < track.size(); ++leg) {
    const double speed = track[leg].velocity.length();
    if (speed > 0 && speed < kFastestTrueSpeed) {
      const double leg_seconds = to_seconds(track[leg + 1].start - track[leg].start);
      metres += speed * leg_seconds;
      seconds += leg_seconds;
    }
  }
  return {seconds > 0 ? metres / seconds : 0};
}

// Nine in ten nodes are no faster, so a few racers do not shorten everyone's epochs.
MetresPerSecond typical_speed(const Movement& movement) {
  std::vector<MetresPerSecond> speeds;
  for (std::uint32_t node = 0; node < movement.node_count(); ++node) {
    speeds.push_back(mean_speed(movement.track(node_at(node))));
  }
  const auto ninth_decile = speeds.begin() + std::ssize(speeds) * 9 / 10;
  std::nth_element(speeds.begin(), ninth_decile, speeds.end());
  return *ninth_decile;
}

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
  const MetresPerSecond speed = typical_speed(movement);
  return {ranges, epoch.value_or(epoch_for(speed, ranges)), cell.value_or(ranges.sense), speed,
          vector_path};
}

}  // namespace tps
