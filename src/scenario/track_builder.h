#pragma once

#include "tps/kernel/units.h"
#include "tps/scenario/track.h"

namespace tps {

// Turns one node's commands, in the order of their times, into legs. Each command ends the leg that
// is under way at the point reached.
class TrackBuilder {
 public:
  TrackBuilder(Time start, Vector3 position) : track_{{start, position, {}}} {}

  Vector3 position_at(Time time) const {
    return track_[leg_index_at(track_, time)].position_at(time);
  }

  // The node rests at `position` from `time` on.
  void jump(Time time, Vector3 position);
  // The node goes straight to `target` and rests there. Returns when it arrives. At speed 0 it
  // stops where it is.
  Time head_for(Time time, Vector3 target, MetresPerSecond speed);

  Track finish() && { return std::move(track_); }

 private:
  Track track_;
};

}  // namespace tps
