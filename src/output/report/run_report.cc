#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "tps/output/report/layout.h"
#include "tps/output/report/page.h"
#include "tps/output/report/report.h"
#include "tps/output/result_rows.h"
#include "tps/output/summary.h"
#include "tps/output/text_format.h"

namespace tps {

namespace {

Json run_tiles(const Scenario& scenario, const RunResult& result) {
  Json tiles;
  for (const std::string key : kHeadlineMetrics) {
    const Metric& metric = metric_named(scenario.wired && key == "routing_bytes" ? "dropped" : key);
    std::string note;
    if (result.estimate && result.estimate->intervals.contains(key)) {
      const Range range = result.estimate->intervals.at(key);
      note = fmt::format("serial: {} to {}", format_figure(metric, range.low),
                         format_figure(metric, range.high));
    }
    tiles.push_back(tile(
        metric.label, format_figure(metric, metric.of(result.tally, scenario.duration())), note));
  }
  return tiles;
}

Json flows_json(const Scenario& scenario, const Breakdown& breakdown) {
  constexpr std::size_t kMostFlows = 2000;
  constexpr std::array<std::pair<const char*, const char*>, 11> kColumns{
      {{"Flow", "count"},
       {"From", "text"},
       {"To", "text"},
       {"Start", "seconds"},
       {"Sent", "count"},
       {"Dropped", "count"},
       {"Delivery", "share"},
       {"Throughput", "bit_rate"},
       {"Median delay", "seconds"},
       {"95th percentile", "seconds"},
       {"Hops", "plain"}}};
  Json table{{"rows", Json::array()}};
  for (const auto& [label, kind] : kColumns) {
    table["columns"].push_back({{"label", label}, {"kind", kind}});
  }

  const std::vector<Flow>& flows = scenario.workload->flows;
  const auto row_of = [&](std::size_t number) {
    return FlowRow(flows[number], breakdown, scenario.duration());
  };
  std::vector<std::size_t> shown(flows.size());
  std::iota(shown.begin(), shown.end(), 0);
  if (shown.size() > kMostFlows) {
    table["note"] =
        fmt::format("Thinned out to the {} of {} that dropped most; flows.csv has them all.",
                    format_count(kMostFlows), counted(flows.size(), "flow"));
    std::ranges::stable_sort(shown, std::greater(),
                             [&](std::size_t number) { return row_of(number).dropped(); });
    shown.resize(kMostFlows);
  }
  const Movement& movement = scenario.workload->movement;
  for (const std::size_t number : shown) {
    const FlowRow row = row_of(number);
    table["rows"].push_back({number, shown_name(movement.name(row.flow.from)),
                             shown_name(movement.name(row.flow.to)), to_seconds(row.active.begin),
                             row.tally.sent, row.dropped(), or_null(row.delivery_ratio()),
                             or_null(row.throughput_bps()), or_null(row.delay_s(0.5)),
                             or_null(row.delay_s(0.95)), or_null(row.mean_hops())});
  }
  return table;
}

}  // namespace

std::string run_report(const Scenario& scenario, const RunResult& result) {
  Json data{{"tiles", run_tiles(scenario, result)},
            {"metrics", figures_json(figures_of(result.tally, scenario.duration()))},
            {"drops", drops_json(result.tally.drops)},
            {"duration_s", to_seconds(scenario.duration())},
            {"timeline", timeline_json(result.breakdown.timeline)},
            {"segments", segments_json(result.segments, scenario.duration())},
            {"flows", flows_json(scenario, result.breakdown)}};
  if (scenario.wired) {
    data["topology"] = topology_json(scenario, result.breakdown);
  } else {
    data["map"] = map_json(scenario);
  }
  std::string subtitle =
      fmt::format("{} · {}", headline(scenario), describe_plan(scenario, result));
  if (result.estimate) {
    subtitle +=
        " · " + describe_bias(*result.estimate, scenario.plan.tolerance.value_or(kUsualTolerance));
  }
  return page_of({"run", scenario.name, subtitle, result.exact}, std::move(data));
}

}  // namespace tps
