#pragma once

#include "tps/kernel/time.h"

namespace tps {

// Slows the clock of periodic updates during a history that starts at 0, as in "Time-parallel
// simulation of wireless ad hoc networks with compressed history" by Wang, Bölöni, Turgut and
// Marinescu. Before the history's end, as many updates are sent as normally in `normalised_length`,
// so histories of all lengths cost the same.
class Thinning {
 public:
  enum class Shape { constant, rising };

  // Slows nothing.
  Thinning() = default;
  // Before `active` there are no updates, and after it they come at their full rate.
  Thinning(Shape shape, Interval active, Time normalised_length);

  Time end_of_period(Time now, Time period) const {
    return now >= active_.end ? now + period : stretch(now, period);
  }

 private:
  Time stretch(Time now, Time period) const;
  double bend() const;
  // Between seconds before the end, and the seconds that the slowed clock counts in them.
  double slowed(double seconds) const;
  double unslowed(double seconds) const;

  Shape shape_ = Shape::constant;
  Interval active_;
  double share_ = 1;  // of the updates that remain
};

}  // namespace tps
