#pragma once

#include "tps/kernel/units.h"
#include "tps/scenario/movement.h"

namespace tps {

struct Sphere {
  Vector3 centre;
  double radius = 0;
};

// How a node's path through an epoch is covered with spheres.
enum class Conduct : std::uint8_t {
  steady,     // present throughout, inside one small sphere
  roaming,    // fast, jumping or partly absent: inside one of several spheres, or none
  boundless,  // too fast even for that: inside one sphere of any size
};

struct EnvelopeLimits {
  Metres steady_radius;
  Metres roaming_radius;  // no less than `steady_radius`
};

// Appends spheres that hold every position of the node during the epoch, with room for rounding.
Conduct envelop(const Track& track, Interval epoch, EnvelopeLimits limits,
                std::vector<Sphere>& spheres);

}  // namespace tps
