#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "tps/kernel/ids.h"
#include "tps/kernel/input_error.h"
#include "tps/kernel/time.h"
#include "tps/scenario/cues.h"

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

// The nodes of a scenario, and where each of them is at every instant.
class Movement {
 public:
  Movement() = default;
  // Names must differ. Nodes are numbered in the natural order of their names: 2, 10, a2, a10.
  explicit Movement(std::vector<NamedTrack> nodes);

  std::uint32_t node_count() const { return static_cast<std::uint32_t>(nodes_.size()); }
  const std::string& name(NodeId node) const { return nodes_[index(node)].name; }
  const Track& track(NodeId node) const { return nodes_[index(node)].track; }
  std::optional<NodeId> find(std::string_view name) const;
  // For a name that the user wrote at `origin`. Throws InputError.
  NodeId require(std::string_view name, const Origin& origin) const;

  // Nothing while the node is absent.
  std::optional<Vector3> position(NodeId node, Time time) const;
  // Of the names and the legs, however they were written.
  Digest digest() const;
  // One for each leg, at its start.
  CueList cues() const;

  // Makes a node absent while it is switched off, which includes the time before a first switch
  // that is on. Of two switches at one instant the later in the list wins.
  void apply_switches(NodeId node, std::vector<PresenceSwitch> switches);

 private:
  std::vector<NamedTrack> nodes_;
};

}  // namespace tps
