#pragma once

#include <numeric>
#include <optional>
#include <string_view>
#include <vector>
#include "tps/metrics/breakdown.h"
#include "tps/run/scenario.h"

namespace tps {

// The figures that tables and reports derive from a breakdown.

inline std::optional<double> ratio(double amount, std::uint64_t count) {
  return count == 0 ? std::nullopt : std::optional(amount / static_cast<double>(count));
}

inline std::uint64_t sum_of(const DropCounts& drops) {
  return std::accumulate(drops.begin(), drops.end(), std::uint64_t{0});
}

struct FlowRow {
  FlowRow(const Flow& of_flow, const Breakdown& breakdown, Time duration);

  std::uint64_t dropped() const { return sum_of(tally.drops); }
  std::optional<double> delivery_ratio() const {
    return ratio(static_cast<double>(tally.delivered), tally.sent);
  }
  // Over the time for which the flow is active.
  std::optional<double> throughput_bps() const;
  std::optional<double> mean_delay_s() const {
    return ratio(static_cast<double>(tally.delay_nanoseconds) / 1e9, tally.delivered);
  }
  std::optional<double> delay_s(double share) const;
  std::optional<double> mean_hops() const {
    return ratio(static_cast<double>(tally.hops), tally.delivered);
  }

  const Flow& flow;
  const FlowTally& tally;
  Interval active;  // within the run
};

// A wireless node, or a wired host, router or multiplexer.
struct NodeRow {
  std::string_view name;
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  StationTally station;
};

// A wired network's come in the order of its parts, with those of stand-ins after them.
std::vector<NodeRow> node_rows(const Scenario& scenario, const Breakdown& breakdown);

// The share of the run for which a wired channel was sending.
double utilisation(const Scenario& scenario, const Breakdown& breakdown, std::size_t channel);

}  // namespace tps
