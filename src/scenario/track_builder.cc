#include "tps/scenario/track_builder.h"

namespace tps {

void TrackBuilder::jump(Time time, Vector3 position) {
  while (!track_.empty() && track_.back().start >= time) {
    track_.pop_back();
  }
  track_.push_back({time, position, {}});
}

Time TrackBuilder::head_for(Time time, Vector3 target, MetresPerSecond speed) {
  const Vector3 here = position_at(time);
  jump(time, here);
  if (speed.value == 0) {
    return time;
  }
  // A crawl is cut off long after any run has ended, so that its end fits the clock.
  constexpr double kLongestLegSeconds = 4 * kLongestSeconds;
  double seconds = (target - here).length() / speed.value;
  if (seconds > kLongestLegSeconds) {
    target = here + (target - here) * (kLongestLegSeconds / seconds);
    seconds = kLongestLegSeconds;
  }
  // The velocity follows from the rounded duration, so that the leg ends at the target.
  const Time duration = from_seconds(seconds);
  if (duration > Time{}) {
    track_.back().velocity = (target - here) * (1 / to_seconds(duration));
  }
  jump(time + duration, target);
  return time + duration;
}

}  // namespace tps
