#include "support/property.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>
#include <sstream>

namespace tps::test {

int Dice::integer(int least, int greatest) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, greatest + 1));
}

double Dice::real(double low, double high) {
  constexpr int kSteps = 1 << 30;
  return low + (high - low) * integer(0, kSteps - 1) / kSteps;
}

RandomStream Dice::stream() {
  return {static_cast<Seed>(integer(0, 1 << 30)), ComponentId::root, "test"};
}

void check_property(int cases, const std::function<bool()>& holds) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases;
  if (std::getenv("RC_PARAMS") != nullptr) {
    parameters = rc::detail::configuration().testParams;
  }
  const rc::detail::TestResult result =
      rc::detail::checkTestable([&] { return holds(); }, rc::detail::TestMetadata(), parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

}  // namespace tps::test
