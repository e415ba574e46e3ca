#pragma once

#include <cstdint>
#include <vector>
#include "tps/kernel/time.h"

namespace tps {

// One interval of a run. A packet's fate counts in the interval in which it was sent.
struct IntervalTally {
  std::uint64_t sent = 0;
  std::uint64_t delivered = 0;
  std::uint64_t dropped = 0;
  std::uint64_t delivered_bytes = 0;
  std::uint64_t delay_nanoseconds = 0;
  std::uint64_t routing_packets = 0;
  std::uint64_t routing_bytes = 0;
  std::uint64_t frames_sent = 0;

  IntervalTally& operator+=(const IntervalTally& other);
  IntervalTally& operator-=(const IntervalTally& other);
  bool operator==(const IntervalTally&) const = default;
};

// A run in at most 600 equal intervals, of ... 0.5, 1, 5, 10 ... seconds. Each of those widths
// divides the next, so a longer run can take over the counts of a shorter one.
class Timeline {
 public:
  Timeline() : Timeline(Time(1)) {}
  explicit Timeline(Time duration);
  // Takes what width() and intervals() gave.
  Timeline(Time width, std::vector<IntervalTally> intervals)
      : width_(width), intervals_(std::move(intervals)) {}

  static Time width_for(Time duration);

  Time width() const { return width_; }
  const std::vector<IntervalTally>& intervals() const { return intervals_; }
  // Of the intervals that lie wholly within `span`.
  IntervalTally sum_within(Interval span) const;

  // Times past the end count in the last interval.
  IntervalTally& at(Time time) {
    if (!current_.contains(time)) [[unlikely]] {
      seek(time);
    }
    return intervals_[current_number_];
  }

  // The other's width must divide this one's.
  Timeline& operator+=(const Timeline& other);
  Timeline& operator-=(const Timeline& other);
  bool operator==(const Timeline& other) const {
    return width_ == other.width_ && intervals_ == other.intervals_;
  }

 private:
  void seek(Time time);

  Time width_;
  std::vector<IntervalTally> intervals_;
  Interval current_;
  std::size_t current_number_ = 0;
};

}  // namespace tps
