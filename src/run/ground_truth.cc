#include "tps/run/ground_truth.h"

#include "tps/run/reuse/checkpoints.h"

namespace tps {

GroundTruth obtain_ground_truth(const Scenario& scenario, const RunContext& context) {
  RunResult result = run_scenario(scenario.ground_truth(), context);
  return {std::move(result.tally), std::move(result.breakdown.timeline),
          result.cost.slowest_segment};
}

std::string ground_truth_address(const Scenario& scenario) {
  return Checkpoints::address_of(scenario.ground_truth());
}

std::optional<GroundTruth> find_ground_truth(const std::string& address,
                                             const RunContext& context) {
  if (address.find_first_not_of("0123456789abcdef") != std::string::npos) {
    return std::nullopt;
  }
  const Team::Parts found = context.team.on_leader([&] {
    const std::optional<Outcome> outcome = Checkpoints::serial_result(address, context.store);
    return outcome ? Team::Parts{encode(*outcome)} : Team::Parts();
  });
  if (found.empty()) {
    return std::nullopt;
  }
  Outcome outcome = decode_outcome(found.front());
  return GroundTruth{std::move(outcome.stretch.tally),
                     std::move(outcome.stretch.breakdown.timeline), outcome.cpu};
}

}  // namespace tps
