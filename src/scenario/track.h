#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "tps/kernel/time.h"

namespace tps {

// The largest coordinate that an input may name, in metres.
inline constexpr double kFarthestMetres = 1e9;

// A place in metres, or a velocity in metres per second.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  Vector3 operator+(Vector3 other) const { return {x + other.x, y + other.y, z + other.z}; }
  Vector3 operator-(Vector3 other) const { return {x - other.x, y - other.y, z - other.z}; }
  Vector3 operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  bool operator==(const Vector3&) const = default;
  double squared_length() const { return x * x + y * y + z * z; }
  double length() const { return std::sqrt(squared_length()); }
};

// Where an absent node is. No distance from it is within any range.
inline constexpr Vector3 kNowhere{std::numeric_limits<double>::quiet_NaN(), 0, 0};

// The smallest box that holds some points.
struct Box {
  static constexpr double kHuge = std::numeric_limits<double>::max();

  Vector3 low{kHuge, kHuge, kHuge};
  Vector3 high{-kHuge, -kHuge, -kHuge};

  bool empty() const { return low.x > high.x; }
  Box with(Vector3 point) const {
    return {{std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)},
            {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)}};
  }
};

// Uniform motion, from `start` until the node's next leg starts.
struct Leg {
  Time start{};
  Vector3 from;
  Vector3 velocity;

  bool present() const { return !std::isnan(from.x); }
  Vector3 position_at(Time time) const {
    return from + velocity * (static_cast<double>((time - start).count()) * 1e-9);
  }
};

// The leg that leaves `from` at `start` and reaches `to` at `arrival`, which is later.
inline Leg leg_between(Time start, Vector3 from, Time arrival, Vector3 to) {
  return {start, from, (to - from) * (1 / to_seconds(arrival - start))};
}

// The first leg of a node that enters later.
inline constexpr Leg kNotYetThere{Time{}, kNowhere, {}};

// One node's legs, by strictly ascending start. The first starts at 0 or earlier; the last rests.
using Track = std::vector<Leg>;

// The position in `track` of the leg that is in force at `time`.
std::size_t leg_index_at(const Track& track, Time time);

struct NamedTrack {
  std::string name;
  Track track;
};

// A node joins or leaves the network.
struct PresenceSwitch {
  Time time{};
  bool present = false;
};

// Makes a node absent while it is switched off, which includes the time before a first switch that
// is on. Of two switches at one instant the later in the list wins.
void apply_switches(Track& track, std::vector<PresenceSwitch> switches);

}  // namespace tps
