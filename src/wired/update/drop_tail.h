#pragma once

#include <algorithm>
#include <vector>
#include "tps/wired/update/blueprint.h"

namespace tps::wired {

// What Channel::admit() does, for many arrivals in a row. It keeps the departures that are past
// until it is told to forget them, so that an arrival needs no loop to count the others.
class DropTail {
 public:
  // Returns when the packet reaches the far end, or kNever.
  Time admit(Time time, Time wire_time, const Blueprint::Link& link) {
    if (holds_more_than(link.queue, time)) {
      return kNever;
    }
    const Time departure =
        (departures_.empty() ? time : std::max(time, departures_.back())) + wire_time;
    departures_.push_back(departure);
    return departure + link.delay;
  }

  // With the packet on the wire.
  bool holds_more_than(std::size_t packets, Time time) const {
    return departures_.size() > packets && departures_[departures_.size() - 1 - packets] > time;
  }

  void forget_until(Time time) {
    departures_.erase(departures_.begin(), std::ranges::upper_bound(departures_, time));
  }

  std::vector<Time>& departures() { return departures_; }
  const std::vector<Time>& departures() const { return departures_; }

 private:
  std::vector<Time> departures_;
};

}  // namespace tps::wired
