#include "tps/routing/thinning.h"

#include <algorithm>

namespace tps {

Thinning::Thinning(Shape shape, Interval active, Time normalised_length)
    : shape_(shape),
      active_(active),
      share_(normalised_length < active.length()
                 ? to_seconds(normalised_length) / to_seconds(active.length())
                 : 1) {}

// The rising rate is 1 / (1 + bend * seconds before the end)^2. Unlike a power law, it needs only
// arithmetic that every machine rounds alike.
double Thinning::bend() const {
  return (1 / share_ - 1) / to_seconds(active_.length());
}

double Thinning::slowed(double seconds) const {
  return shape_ == Shape::constant ? seconds * share_ : seconds / (1 + bend() * seconds);
}

double Thinning::unslowed(double seconds) const {
  return shape_ == Shape::constant ? seconds / share_ : seconds / (1 - bend() * seconds);
}

Time Thinning::stretch(Time now, Time period) const {
  const Time until_end = active_.end - std::max(now, active_.begin);
  const double left = slowed(to_seconds(until_end)) - to_seconds(period);
  return std::max(now + period, active_.end - from_seconds(left > 0 ? unslowed(left) : left));
}

}  // namespace tps
