#include "tps/scenario/workload.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/scenario/mobility_keys.h"
#include "tps/scenario/traffic_keys.h"

namespace tps {
namespace {

constexpr double kShortestSeconds = 1e-3;

bool is_ever_present(const Movement& movement, NodeId node, Interval time) {
  const std::vector<Interval>& stays = movement.outline().stays[index(node)];
  const auto stay = std::ranges::upper_bound(stays, time.begin, {}, &Interval::end);
  return stay != stays.end() && stay->begin < time.end;
}

void warn_of_futile_flows(const Workload& workload, const Origin& duration, const Warn& warn) {
  std::size_t late = 0;
  std::vector<std::size_t> deserted;
  for (std::size_t number = 0; number < workload.flows.size(); ++number) {
    const Flow& flow = workload.flows[number];
    const Interval active{flow.active.begin, std::min(flow.active.end, workload.duration)};
    if (active.begin >= workload.duration) {
      ++late;
    } else if (!is_ever_present(workload.movement, flow.from, active) ||
               !is_ever_present(workload.movement, flow.to, active)) {
      deserted.push_back(number);
    }
  }
  if (late > 0) {
    warn(duration.describe(
        fmt::format("{} of {} flows start after the run has ended", late, workload.flows.size()),
        "raise the duration, or start them earlier"));
  }
  if (!deserted.empty()) {
    const Flow& flow = workload.flows[deserted.front()];
    warn(workload.flow_origins[deserted.front()].describe(
        fmt::format(
            "{} flow(s), such as that from {} to {}, have an end that is absent all the while",
            deserted.size(), in_quotes(workload.movement.name(flow.from)),
            in_quotes(workload.movement.name(flow.to))),
        "check their times against those of the movement"));
  }
}

// The trace's length; or where nothing moves, up to the last stop of a flow.
Time default_duration(const Workload& workload, const Origin& origin) {
  Time end = workload.trace ? workload.trace->last : Time{};
  if (workload.trace && to_seconds(end) < kShortestSeconds) {
    for (const Flow& flow : workload.flows) {
      end = std::max(end, flow.active.end);
    }
  }
  if (to_seconds(end) < kShortestSeconds || to_seconds(end) > kLongestSeconds) {
    throw InputError(
        origin,
        workload.trace ? "the scenario has no duration, and its movement has no length"
                       : "the scenario has no duration",
        "add a line such as duration = 600 above the first [table], or --set duration=600");
  }
  return end;
}

}  // namespace

std::function<Workload()> declare_workload(Parameters& parameters, Seed seed, const Warn& warn,
                                           const StageStore& store,
                                           const std::optional<Movement>& hosts) {
  const std::optional<Time> duration =
      parameters.optional_seconds("duration", "the end of mobility.file",
                                  {kShortestSeconds, kLongestSeconds}, "Simulated time");
  const auto mobility = hosts ? std::nullopt : std::optional(MobilityKeys(parameters, seed, warn));
  const TrafficKeys traffic(parameters, seed, !hosts, warn);
  return [=, origin = parameters.origin("duration")] {
    Workload workload;
    if (mobility && mobility->has_file()) {
      Trace trace = mobility->read(store, warn);
      workload.movement = std::move(trace.movement);
      workload.trace = std::move(trace.notes);
      workload.duration = duration.value_or(workload.trace->last);
    } else {
      workload.duration = duration ? *duration : default_duration(workload, origin);
      workload.movement = mobility ? mobility->generate(workload.duration) : hosts.value();
    }
    traffic.add_to(workload, store, warn);
    workload.duration = duration ? *duration : default_duration(workload, origin);
    warn_of_futile_flows(workload, origin, warn);
    return workload;
  };
}

}  // namespace tps
