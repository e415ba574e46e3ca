#include "tps/output/inputs.h"

#include <fmt/core.h>

#include "tps/output/json_values.h"

namespace tps {
namespace {

std::string describe_extent(const Box& extent) {
  if (extent.empty()) {
    return "no node is ever present";
  }
  const Vector3 size = extent.high - extent.low;
  return fmt::format("{:.0f} x {:.0f}{} m from ({:.0f}, {:.0f})", size.x, size.y,
                     size.z > 0 ? fmt::format(" x {:.0f}", size.z) : "", extent.low.x,
                     extent.low.y);
}

std::string describe_movement(const Workload& workload) {
  const std::optional<TraceNotes>& trace = workload.trace;
  return fmt::format("{}, {} node(s), {:g} to {:g} s, {}", trace ? trace->format : "generated",
                     format_count(workload.movement.node_count()),
                     to_seconds(trace ? trace->first : Time{}),
                     to_seconds(trace ? trace->last : workload.duration),
                     describe_extent(workload.movement.outline().extent));
}

std::string describe_traffic(const Workload& workload) {
  if (workload.flows.empty()) {
    return "none";
  }
  const auto [first, last] = std::ranges::minmax_element(
      workload.flows, {}, [](const Flow& flow) { return flow.active.begin; });
  return fmt::format("{}{}{} flow(s), starting from {:g} to {:g} s", workload.traffic_format,
                     workload.traffic_format.empty() ? "" : ", ",
                     format_count(static_cast<double>(workload.flows.size())),
                     to_seconds(first->active.begin), to_seconds(last->active.begin));
}

Json place_json(Vector3 point) {
  return {point.x, point.y, point.z};
}

}  // namespace

void add_input_rows(const Scenario& scenario, TextTable& table) {
  if (!scenario.inputs) {
    return;
  }
  const Workload& workload = *scenario.workload;
  const InputFacts& facts = *scenario.inputs;
  table.add({"movement", describe_movement(workload)});
  if (workload.trace && !workload.trace->reading.empty()) {
    table.add({"  read as", workload.trace->reading});
  }
  table.add({"traffic", describe_traffic(workload)});
  table.add({"on average",
             fmt::format("{:.1f} nodes present, {:.1f} neighbours each, {:.0f}% of pairs connected",
                         facts.mean_present, facts.mean_neighbors, 100 * facts.connected_pairs)});
}

Json inputs_json(const Scenario& scenario) {
  if (!scenario.inputs) {
    return {};
  }
  const Workload& workload = *scenario.workload;
  const InputFacts& facts = *scenario.inputs;
  const std::optional<TraceNotes>& trace = workload.trace;
  const Box& extent = workload.movement.outline().extent;
  return {
      {"movement_format", trace ? trace->format : "generated"},
      {"read_as", trace ? trace->reading : ""},
      {"first_s", to_seconds(trace ? trace->first : Time{})},
      {"last_s", to_seconds(trace ? trace->last : workload.duration)},
      {"low_m", extent.empty() ? Json() : place_json(extent.low)},
      {"high_m", extent.empty() ? Json() : place_json(extent.high)},
      {"traffic_format", workload.traffic_format.empty() ? Json() : Json(workload.traffic_format)},
      {"mean_present", facts.mean_present},
      {"mean_neighbors", facts.mean_neighbors},
      {"connected_pairs", facts.connected_pairs},
      {"connected_flows", or_null(facts.connected_flows)}};
}

}  // namespace tps
