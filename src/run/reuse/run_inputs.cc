#include "tps/run/reuse/run_inputs.h"

#include <fmt/format.h>
#include <string>
#include <utility>
#include <vector>
#include "tps/metrics/timeline.h"
#include "tps/wired/model.h"

namespace tps {
namespace {

// When a flow stops is an input of its own, so that it can change late.
CueList cues_of(std::span<const Flow> flows) {
  std::vector<Cue> cues;
  for (Flow flow : flows) {
    const Time stop = std::exchange(flow.active.end, kNever);
    cues.push_back({flow.active.begin, digest_of({&flow, 1}).low_bits(), flow.from, flow.to});
    if (stop != kNever) {
      cues.push_back({stop, static_cast<std::uint64_t>(flow.id), flow.from, flow.to});
    }
  }
  CueList list;
  list.add(std::move(cues));
  return list;
}

std::string name_of(NodeId node, const Scenario& scenario) {
  return in_quotes(scenario.workload->movement.name(node));
}

Change describe(const Demand& demand, const Scenario& scenario) {
  if (scenario.wired) {
    const wired::Topology& topology = scenario.wired->topology();
    const auto channel =
        std::ranges::find(topology.channels, demand.limit, &wired::ChannelSpec::id);
    return {demand.time, "a queue limit", "at " + in_quotes(topology[channel->from.part].path)};
  }
  const auto& limits = scenario.wireless.value().limits;
  const auto limit = std::ranges::find(limits, demand.limit,
                                       [](const auto& each) { return Limit::id_of(each.first); });
  return {demand.time, limit->first, "at node " + name_of(demand.node, scenario)};
}

}  // namespace

RunInputs RunInputs::of(const Scenario& scenario) {
  const Workload& workload = *scenario.workload;
  return {cues_of(workload.flows), scenario.wireless ? workload.movement.cues() : CueList(),
          scenario.limits(), Timeline::width_for(workload.duration)};
}

Digest family_of(const Scenario& scenario) {
  Digest family = scenario.settings_digest();
  const Movement& movement = scenario.workload->movement;
  for (std::uint32_t node = 0; node < movement.node_count(); ++node) {
    family.add(movement.name(node_at(node)));
  }
  if (scenario.wired && !scenario.substitutions.empty()) {
    // A stand-in weighs what it learns by the rates of all flows, also of those yet to start.
    family.add(digest_of(scenario.workload->flows));
  }
  return family;
}

Differences::Differences(const RunInputs& own, const RunInputs& stored,
                         std::span<const Demand> demands)
    : flow(own.flows.first_difference(stored.flows).value_or(Cue{kNever})),
      movement(own.movement.first_difference(stored.movement).value_or(Cue{kNever})) {
  const auto felt = std::ranges::find_if(demands, [&](const Demand& demand) {
    const auto [lower, higher] =
        std::minmax(own.limits.at(demand.limit), stored.limits.at(demand.limit));
    return lower != higher && demand.level > lower;
  });
  if (felt != demands.end()) {
    limit = *felt;
  }
}

Change Differences::first(const Scenario& scenario) const {
  if (limit.time == first_time()) {
    return describe(limit, scenario);
  }
  if (flow.time == first_time()) {
    return {flow.time, "a flow",
            flow.node == NodeId::none ? ""
                                      : fmt::format("from {} to {}", name_of(flow.node, scenario),
                                                    name_of(flow.other, scenario))};
  }
  return {movement.time, "the movement",
          movement.node == NodeId::none ? "" : "of node " + name_of(movement.node, scenario)};
}

}  // namespace tps
