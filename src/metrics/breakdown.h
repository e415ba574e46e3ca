#pragma once

#include <unordered_map>
#include <vector>
#include "tps/metrics/histogram.h"
#include "tps/metrics/records.h"
#include "tps/metrics/timeline.h"

namespace tps {

struct FlowTally {
  std::uint64_t sent = 0;
  std::uint64_t delivered = 0;
  std::uint64_t delivered_bytes = 0;
  std::uint64_t hops = 0;
  std::uint64_t delay_nanoseconds = 0;
  Histogram delays;
  DropCounts drops{};

  bool operator==(const FlowTally&) const = default;
};

// A station is what transmits: a wireless node, or one direction of a wired link.
struct StationTally {
  std::uint64_t frames_sent = 0;
  std::uint64_t frame_bytes = 0;
  std::uint64_t routing_packets = 0;
  std::uint64_t routing_bytes = 0;
  DropCounts drops{};

  bool operator==(const StationTally&) const = default;
};

// What a Tally counts, by flow, by station and by time. It adds up in the same way.
struct Breakdown {
  Breakdown() = default;
  Breakdown(std::size_t station_count, Time duration)
      : stations(station_count), timeline(duration) {}

  void add(const Fate& fate);
  // Both must have the same stations.
  Breakdown& operator+=(const Breakdown& other);
  Breakdown& operator-=(const Breakdown& other);
  bool operator==(const Breakdown&) const = default;

  // The same stations and intervals, with nothing counted.
  Breakdown blank() const;

  std::unordered_map<ComponentId, FlowTally> flows;  // of those that have anything to count
  std::vector<StationTally> stations;
  Timeline timeline;
};

}  // namespace tps
