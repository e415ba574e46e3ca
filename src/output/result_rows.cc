#include "tps/output/result_rows.h"

#include <algorithm>
#include "tps/metrics/combine.h"
#include "tps/wired/model.h"

namespace tps {
namespace {

const FlowTally& tally_of(const Flow& flow, const Breakdown& breakdown) {
  static const FlowTally silent;
  const auto found = breakdown.flows.find(flow.id);
  return found == breakdown.flows.end() ? silent : found->second;
}

// Also says which row each node of the workload has.
std::vector<NodeRow> wired_rows(const Scenario& scenario, const Breakdown& breakdown,
                                std::vector<std::size_t>& row_of) {
  const wired::Topology& topology = scenario.wired->topology();
  std::vector<NodeRow> rows;
  for (const wired::Part& part : topology.parts) {
    if (part.kind == wired::Kind::host && rows.size() < topology.detailed_parts) {
      row_of[index(scenario.workload->movement.find(part.path).value())] = rows.size();
    }
    rows.push_back({part.path});
  }
  for (std::size_t channel = 0; channel < topology.channels.size(); ++channel) {
    const StationTally& counted = breakdown.stations[channel];
    StationTally& sender = rows[at(topology.channels[channel].from.part)].station;
    sender.frames_sent += counted.frames_sent;
    sender.frame_bytes += counted.frame_bytes;
    AddTo()(sender.drops, counted.drops);
  }
  return rows;
}

}  // namespace

FlowRow::FlowRow(const Flow& of_flow, const Breakdown& breakdown, Time duration)
    : flow(of_flow),
      tally(tally_of(flow, breakdown)),
      active{std::min(flow.active.begin, duration), std::min(flow.active.end, duration)} {}

std::optional<double> FlowRow::throughput_bps() const {
  if (active.length() <= Time{}) {
    return std::nullopt;
  }
  return 8 * static_cast<double>(tally.delivered_bytes) / to_seconds(active.length());
}

std::optional<double> FlowRow::delay_s(double share) const {
  const std::optional<Time> delay = tally.delays.quantile(share);
  return delay ? std::optional(to_seconds(*delay)) : std::nullopt;
}

std::vector<NodeRow> node_rows(const Scenario& scenario, const Breakdown& breakdown) {
  const Movement& movement = scenario.workload->movement;
  std::vector<std::size_t> row_of(movement.node_count());
  std::vector<NodeRow> rows;
  if (scenario.wired) {
    rows = wired_rows(scenario, breakdown, row_of);
  } else {
    for (std::uint32_t node = 0; node < movement.node_count(); ++node) {
      row_of[node] = node;
      rows.push_back({.name = movement.name(node_at(node)), .station = breakdown.stations[node]});
    }
  }
  for (const Flow& flow : scenario.workload->flows) {
    const FlowTally& tally = tally_of(flow, breakdown);
    rows[row_of[index(flow.from)]].sent += tally.sent;
    rows[row_of[index(flow.to)]].received += tally.delivered;
  }
  return rows;
}

double utilisation(const Scenario& scenario, const Breakdown& breakdown, std::size_t channel) {
  const BitsPerSecond rate = scenario.wired->topology().channels[channel].rate;
  return 8 * static_cast<double>(breakdown.stations[channel].frame_bytes) /
         static_cast<double>(rate.value) / to_seconds(scenario.duration());
}

}  // namespace tps
