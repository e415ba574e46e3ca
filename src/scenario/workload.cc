#include "tps/scenario/workload.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/scenario/mobility_keys.h"
#include "tps/scenario/traffic_keys.h"

namespace tps {
namespace {

void warn_of_silent_flows(const Workload& workload, const Origin& duration, const Warn& warn) {
  const auto silent = std::ranges::count_if(
      workload.flows, [&](const Flow& flow) { return flow.active.begin >= workload.duration; });
  if (silent > 0) {
    warn(duration.describe(
        fmt::format("{} of {} flows start after the run has ended", silent, workload.flows.size()),
        "raise the duration, or start them earlier"));
  }
}

}  // namespace

std::function<Workload()> declare_workload(Parameters& parameters, Seed seed, const Warn& warn,
                                           const StageStore& /*store*/,
                                           const std::optional<Movement>& hosts) {
  const std::optional<Time> duration = parameters.optional_seconds(
      "duration", "required", {1e-3, kLongestSeconds}, "Simulated time");
  const auto mobility = hosts ? std::nullopt : std::optional(MobilityKeys(parameters, seed, warn));
  const TrafficKeys traffic(parameters, seed, !hosts, warn);
  return [=, origin = parameters.origin("duration")] {
    if (!duration) {
      throw InputError(origin, "the scenario has no duration",
                       "add a line such as duration = 600, above the first [table]");
    }
    Workload workload{*duration, mobility ? mobility->load(*duration, warn) : hosts.value()};
    traffic.add_to(workload, warn);
    warn_of_silent_flows(workload, origin, warn);
    return workload;
  };
}

}  // namespace tps
