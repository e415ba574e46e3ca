#pragma once

#include <chrono>
#include <cmath>

namespace tps {

// Simulated time, in whole nanoseconds: an instant counted from the start of the run, or a span.
using Time = std::chrono::nanoseconds;

// Later than any instant, and still safe to add a span to.
inline constexpr Time kNever = Time::max() / 2;

// The largest time that an input may name, in seconds: about 116 days.
inline constexpr double kLongestSeconds = 1e7;

inline Time from_seconds(double seconds) {
  return Time(std::llround(seconds * 1e9));
}

constexpr double to_seconds(Time time) {
  return static_cast<double>(time.count()) / 1e9;
}

constexpr Time scaled(Time span, double factor) {
  return Time(static_cast<Time::rep>(static_cast<double>(span.count()) * factor));
}

// From `begin` up to, but without, `end`.
struct Interval {
  Time begin{};
  Time end{};

  constexpr Time length() const { return end - begin; }
  constexpr bool contains(Time time) const { return begin <= time && time < end; }
  bool operator==(const Interval&) const = default;
};

}  // namespace tps
