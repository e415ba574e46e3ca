#pragma once

#include "tps/kernel/units.h"
#include "tps/scenario/movement.h"

namespace tps {

// Each node starts at a random point, pauses, goes to another at a random speed, and so on.
struct RandomWaypoint {
  std::uint32_t nodes = 0;
  Metres width;
  Metres height;
  MetresPerSecond slowest;
  MetresPerSecond fastest;
  Time pause{};
  Seed seed{};

  // About how many legs generate() makes.
  double expected_legs(Time duration) const;
  // The nodes are named from "0". A longer duration or more nodes change no earlier leg.
  Movement generate(Time duration) const;
};

}  // namespace tps
