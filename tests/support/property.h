#pragma once

#include <functional>

#include "tps/kernel/random.h"

namespace tps::test {

// The choices of one case of a property test.
class Dice {
 public:
  // From `least` to `greatest`, both included.
  static int integer(int least, int greatest);
  static double real(double low, double high);
  static bool chance(double probability) { return real(0, 1) < probability; }
  // For bulk data that is not worth shrinking.
  static RandomStream stream();
};

// Tries `cases` seeded cases with RapidCheck, and fails the test with the smallest one for which
// `holds` returns false. RC_PARAMS="seed=7 max_success=5000" tries others.
void check_property(int cases, const std::function<bool()>& holds);

}  // namespace tps::test
