#include "tps/run/generate.h"

namespace tps {

Generated generate(const Scenario& scenario, const RunContext& context) {
  Generated result;
  const std::optional<NeighborKeys>& keys = scenario.neighbors;
  if (keys && (keys->method == SearchMethod::automatic || keys->method == SearchMethod::stored)) {
    result.neighborhoods = store_neighborhoods(scenario, context);
  }
  const Past past = obtain_past(scenario, prepare_neighborhoods(scenario, context), context);
  for (const SegmentStart& start : past.history.starts) {
    result.start_states += start.state.frame.empty() ? 0 : 1;
    result.start_state_bytes += start.state.frame.size();
  }
  result.history_cpu = past.history_cpu;
  result.estimate_cpu = past.reference_cpu;
  result.usage = context.team.usage();
  result.wall = context.team.wall();
  return result;
}

}  // namespace tps
