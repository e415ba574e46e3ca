#include "tps/metrics/timeline.h"

#include <algorithm>
#include <stdexcept>
#include "tps/metrics/combine.h"

namespace tps {
namespace {

template <class Apply>
IntervalTally& combine(IntervalTally& tally, const IntervalTally& other, Apply apply) {
  using Counts = IntervalTally;
  for (const auto count :
       {&Counts::sent, &Counts::delivered, &Counts::dropped, &Counts::delivered_bytes,
        &Counts::delay_nanoseconds, &Counts::routing_packets, &Counts::routing_bytes,
        &Counts::frames_sent}) {
    apply(tally.*count, other.*count);
  }
  return tally;
}

template <class Apply>
Timeline& combine(Timeline& timeline, const Timeline& other, Apply apply) {
  if (timeline.width() % other.width() != Time{}) {
    throw std::logic_error("the intervals of two timelines do not nest");
  }
  Time begin{};
  for (const IntervalTally& interval : other.intervals()) {
    apply(timeline.at(begin), interval);
    begin += other.width();
  }
  return timeline;
}

}  // namespace

IntervalTally& IntervalTally::operator+=(const IntervalTally& other) {
  return combine(*this, other, AddTo());
}

IntervalTally& IntervalTally::operator-=(const IntervalTally& other) {
  return combine(*this, other, TakeFrom());
}

Timeline::Timeline(Time duration)
    : width_(width_for(duration)), intervals_((duration - Time(1)) / width_ + 1) {}

Time Timeline::width_for(Time duration) {
  constexpr std::int64_t kMostIntervals = 600;
  Time power_of_ten(1);
  while (5 * power_of_ten * kMostIntervals < duration) {
    power_of_ten *= 10;
  }
  return power_of_ten * kMostIntervals < duration ? 5 * power_of_ten : power_of_ten;
}

IntervalTally Timeline::sum_within(Interval span) const {
  IntervalTally sum;
  for (std::int64_t number = (span.begin + width_ - Time(1)) / width_;
       number < std::ssize(intervals_) && width_ * (number + 1) <= span.end; ++number) {
    sum += intervals_[number];
  }
  return sum;
}

Timeline& Timeline::operator+=(const Timeline& other) {
  return combine(*this, other, AddTo());
}

Timeline& Timeline::operator-=(const Timeline& other) {
  return combine(*this, other, TakeFrom());
}

void Timeline::seek(Time time) {
  const Time begin = time - time % width_;
  current_ = {begin, begin + width_};
  current_number_ = std::min<std::size_t>(time / width_, intervals_.size() - 1);
}

}  // namespace tps
