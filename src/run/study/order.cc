#include "tps/run/study/order.h"

#include <algorithm>
#include <set>
#include <string>
#include "tps/run/history/past.h"
#include "tps/run/reuse/run_inputs.h"

namespace tps {

Kinship Kinship::of(const Scenario& scenario, Time early) {
  const RunInputs inputs = RunInputs::of(scenario);
  Kinship kinship{family_of(scenario), history_inputs(scenario), scenario.duration()};
  for (const CueList* list : {&inputs.flows, &inputs.movement}) {
    const std::span<const Cue> cues = list->cues();
    kinship.events.add_all<Cue>(
        {cues.begin(), std::ranges::lower_bound(cues, early, {}, &Cue::time)});
  }
  if (scenario.plan.segments > 1) {
    kinship.events.add(kinship.history);
  }
  for (const auto& [id, value] : inputs.limits) {
    kinship.sum_of_limits += value;
  }
  return kinship;
}

// A longer run goes on from a shorter one. A run with high limits shows all that was asked of them.
std::array<std::vector<std::size_t>, 2> waves_of(std::span<const std::optional<Kinship>> points) {
  std::vector<std::size_t> order;
  for (std::size_t number = 0; number < points.size(); ++number) {
    if (points[number]) {
      order.push_back(number);
    }
  }
  std::ranges::stable_sort(order, [&](std::size_t one, std::size_t other) {
    return std::pair(points[one]->duration, points[other]->sum_of_limits) <
           std::pair(points[other]->duration, points[one]->sum_of_limits);
  });
  std::array<std::vector<std::size_t>, 2> waves;
  std::set<std::string> in_first_wave;
  for (const std::size_t number : order) {
    const std::array kin{points[number]->events.hex(), points[number]->history.hex()};
    const bool can_draw = std::ranges::any_of(
        kin, [&](const std::string& each) { return in_first_wave.contains(each); });
    waves[can_draw ? 1 : 0].push_back(number);
    if (!can_draw) {
      in_first_wave.insert(kin.begin(), kin.end());
    }
  }
  return waves;
}

}  // namespace tps
