#include "tps/run/segments/breakdown_codec.h"

#include <algorithm>
#include <vector>
#include "tps/run/segments/tally_codec.h"

namespace tps {
namespace {

std::vector<flatbuffers::Offset<schema::FlowTally>> store_flows(
    flatbuffers::FlatBufferBuilder& builder, const Breakdown& breakdown) {
  std::vector<ComponentId> ids;
  ids.reserve(breakdown.flows.size());
  for (const auto& [id, flow] : breakdown.flows) {
    ids.push_back(id);
  }
  std::ranges::sort(ids);
  std::vector<flatbuffers::Offset<schema::FlowTally>> tables;
  for (const ComponentId id : ids) {
    const FlowTally& flow = breakdown.flows.at(id);
    const std::vector<std::uint64_t> drops(flow.drops.begin(), flow.drops.end());
    tables.push_back(schema::CreateFlowTallyDirect(
        builder, static_cast<std::uint64_t>(id), flow.sent, flow.delivered, flow.delivered_bytes,
        flow.hops, flow.delay_nanoseconds, static_cast<std::uint32_t>(flow.delays.first_bucket()),
        &flow.delays.counts(), &drops));
  }
  return tables;
}

FlowTally load_flow(const schema::FlowTally& table) {
  const auto& counts = *table.delay_histogram();
  return {table.sent(),
          table.delivered(),
          table.delivered_bytes(),
          table.hops(),
          table.delay_nanoseconds(),
          Histogram(table.first_delay_bucket(), {counts.begin(), counts.end()}),
          load_drops(*table.drops())};
}

Timeline load_timeline(const schema::Breakdown& table) {
  std::vector<IntervalTally> intervals;
  for (const schema::IntervalTally* each : *table.intervals()) {
    intervals.push_back({each->sent(), each->delivered(), each->dropped(), each->delivered_bytes(),
                         each->delay_nanoseconds(), each->routing_packets(), each->routing_bytes(),
                         each->frames_sent()});
  }
  if (table.interval_ns() <= 0 || intervals.empty()) {
    throw DamagedData("a timeline has no intervals");
  }
  return {Time(table.interval_ns()), std::move(intervals)};
}

}  // namespace

flatbuffers::Offset<schema::Breakdown> store_breakdown(flatbuffers::FlatBufferBuilder& builder,
                                                       const Breakdown& breakdown) {
  const auto flows = store_flows(builder, breakdown);
  std::vector<schema::StationTally> stations;
  std::vector<schema::StationDrops> drops;
  for (const StationTally& station : breakdown.stations) {
    for (std::uint32_t reason = 0; reason < station.drops.size(); ++reason) {
      if (station.drops[reason] > 0) {
        drops.emplace_back(stations.size(), reason, station.drops[reason]);
      }
    }
    stations.emplace_back(station.frames_sent, station.frame_bytes, station.routing_packets,
                          station.routing_bytes);
  }
  std::vector<schema::IntervalTally> intervals;
  for (const IntervalTally& each : breakdown.timeline.intervals()) {
    intervals.emplace_back(each.sent, each.delivered, each.dropped, each.delivered_bytes,
                           each.delay_nanoseconds, each.routing_packets, each.routing_bytes,
                           each.frames_sent);
  }
  return schema::CreateBreakdownDirect(builder, &flows, &stations, &drops,
                                       breakdown.timeline.width().count(), &intervals);
}

Breakdown load_breakdown(const schema::Breakdown& table) {
  Breakdown breakdown;
  for (const schema::FlowTally* flow : *table.flows()) {
    breakdown.flows[ComponentId{flow->flow()}] = load_flow(*flow);
  }
  for (const schema::StationTally* station : *table.stations()) {
    breakdown.stations.push_back({station->frames_sent(), station->frame_bytes(),
                                  station->routing_packets(), station->routing_bytes()});
  }
  for (const schema::StationDrops* drops : *table.station_drops()) {
    if (drops->station() >= breakdown.stations.size() ||
        drops->reason() >= kDropReasonNames.size()) {
      throw DamagedData("a breakdown has drops of an unknown station or reason");
    }
    breakdown.stations[drops->station()].drops[drops->reason()] = drops->count();
  }
  breakdown.timeline = load_timeline(table);
  return breakdown;
}

}  // namespace tps
