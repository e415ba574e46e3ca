#include "tps/scenario/random_waypoint.h"

#include "tps/kernel/random.h"
#include "tps/scenario/track_builder.h"

namespace tps {
namespace {

Track wander(const RandomWaypoint& model, RandomStream random, Time duration) {
  const auto random_point = [&] {
    return Vector3{random.between(0.0, model.width.value), random.between(0.0, model.height.value)};
  };
  TrackBuilder track(Time{}, random_point());
  for (Time time = model.pause; time < duration && model.fastest.value > 0;) {
    const Vector3 target = random_point();
    const MetresPerSecond speed{random.between(model.slowest.value, model.fastest.value)};
    time = track.head_for(time, target, speed) + model.pause;
  }
  return std::move(track).finish();
}

}  // namespace

double RandomWaypoint::expected_legs(Time duration) const {
  // Two random points of a line are a third of its length apart.
  const double trip_seconds = std::max(width, height).value / 3 / fastest.value;
  return 2 * nodes * (1 + to_seconds(duration) / (trip_seconds + to_seconds(pause)));
}

Movement RandomWaypoint::generate(Time duration) const {
  std::vector<NamedTrack> tracks;
  for (std::uint32_t node = 0; node < nodes; ++node) {
    const std::string name = std::to_string(node);
    const RandomStream random(seed, child(ComponentId::root, name), "waypoints");
    tracks.push_back({name, wander(*this, random, duration)});
  }
  return Movement(std::move(tracks));
}

}  // namespace tps
