#include "tps/output/result_tables.h"

#include <fmt/format.h>
#include <algorithm>
#include <string_view>
#include "tps/output/csv.h"
#include "tps/output/result_rows.h"
#include "tps/wired/model.h"

namespace tps {
namespace {

void end_with_drops(Csv& table, const DropCounts& drops) {
  for (const std::uint64_t count : drops) {
    table.count(count);
  }
  table.end_row();
}

}  // namespace

std::vector<std::string> with_drop_columns(std::vector<std::string> columns) {
  for (const std::string_view reason : kDropReasonNames) {
    columns.push_back(fmt::format("drops_{}", reason));
  }
  return columns;
}

std::string flows_csv(const Scenario& scenario, const Breakdown& breakdown) {
  Csv table(
      with_drop_columns({"flow", "from", "to", "start_s", "stop_s", "sent", "delivered", "dropped",
                         "in_flight", "delivery_ratio", "throughput_bps", "mean_delay_s",
                         "median_delay_s", "p95_delay_s", "p99_delay_s", "mean_hops"}));
  const Movement& movement = scenario.workload->movement;
  std::size_t number = 0;
  for (const Flow& flow : scenario.workload->flows) {
    const FlowRow row(flow, breakdown, scenario.duration());
    table.count(number++).text(movement.name(flow.from)).text(movement.name(flow.to));
    table.number(to_seconds(row.active.begin)).number(to_seconds(row.active.end));
    table.count(row.tally.sent).count(row.tally.delivered).count(row.dropped());
    table.count(row.tally.sent - row.tally.delivered - row.dropped());
    table.number(row.delivery_ratio()).number(row.throughput_bps()).number(row.mean_delay_s());
    table.number(row.delay_s(0.5)).number(row.delay_s(0.95)).number(row.delay_s(0.99));
    end_with_drops(table.number(row.mean_hops()), row.tally.drops);
  }
  return table.take();
}

std::string nodes_csv(const Scenario& scenario, const Breakdown& breakdown) {
  Csv table(with_drop_columns({"node", "sent", "received", "dropped", "frames_sent", "frame_bytes",
                               "routing_packets", "routing_bytes"}));
  for (const auto& [name, sent, received, station] : node_rows(scenario, breakdown)) {
    table.text(name).count(sent).count(received).count(sum_of(station.drops));
    table.count(station.frames_sent).count(station.frame_bytes);
    end_with_drops(table.count(station.routing_packets).count(station.routing_bytes),
                   station.drops);
  }
  return table.take();
}

std::string links_csv(const Scenario& scenario, const Breakdown& breakdown) {
  Csv table(std::vector<std::string>{"from", "to", "rate_bps", "delay_s", "queue", "frames_sent",
                                     "frame_bytes", "utilisation", "dropped"});
  const wired::Topology& topology = scenario.wired->topology();
  for (std::size_t number = 0; number < topology.channels.size(); ++number) {
    const wired::ChannelSpec& channel = topology.channels[number];
    const StationTally& counted = breakdown.stations[number];
    table.text(topology[channel.from.part].path).text(topology[channel.to.part].path);
    table.count(channel.rate.value)
        .number(to_seconds(channel.delay))
        .count(topology[channel.from.part].queue);
    table.count(counted.frames_sent).count(counted.frame_bytes);
    table.number(utilisation(scenario, breakdown, number)).count(sum_of(counted.drops)).end_row();
  }
  return table.take();
}

std::string intervals_csv(const Timeline& timeline, Time duration) {
  Csv table(std::vector<std::string>{"begin_s", "end_s", "sent", "delivered", "dropped",
                                     "delivery_ratio", "throughput_bps", "mean_delay_s",
                                     "routing_packets", "routing_bytes", "frames_sent"});
  Interval span;
  for (const IntervalTally& each : timeline.intervals()) {
    span = {span.end, std::min(duration, span.end + timeline.width())};
    table.number(to_seconds(span.begin)).number(to_seconds(span.end));
    table.count(each.sent).count(each.delivered).count(each.dropped);
    table.number(ratio(static_cast<double>(each.delivered), each.sent));
    table.number(8 * static_cast<double>(each.delivered_bytes) / to_seconds(span.length()));
    table.number(ratio(static_cast<double>(each.delay_nanoseconds) / 1e9, each.delivered));
    table.count(each.routing_packets).count(each.routing_bytes).count(each.frames_sent).end_row();
  }
  return table.take();
}

std::string positions_csv(const Movement& movement, Time time) {
  Csv table(std::array<std::string, 4>{"id", "x", "y", "z"});
  for (std::uint32_t number = 0; number < movement.node_count(); ++number) {
    if (const std::optional<Vector3> at = movement.position(node_at(number), time)) {
      table.text(movement.name(node_at(number)));
      for (const double metres : {at->x, at->y, at->z}) {
        table.value(fmt::format("{:.6f}", metres));
      }
      table.end_row();
    }
  }
  return table.take();
}

}  // namespace tps
