#pragma once

#include <array>
#include <span>

#include "tps/kernel/prefetch.h"
#include "tps/neighbors/search.h"

namespace tps {

// What is known about a neighbour for a whole epoch. Stored by number.
enum class Zone : std::uint8_t { out_of_range, decodes, senses, unsure };

inline constexpr std::uint32_t kZoneCount = 4;

// A node's neighbours for an epoch: first those that decode, then those whose distance must be
// tested for each frame, then those that only sense.
struct Neighborhood {
  std::span<NodeId> members;
  std::uint32_t decoding = 0;
  std::uint32_t unsure = 0;

  Zone zone_at(std::size_t position) const {
    if (position < decoding) {
      return Zone::decodes;
    }
    return position < decoding + unsure ? Zone::unsure : Zone::senses;
  }
};

// Collects a neighbourhood in any order.
class NeighborhoodBuilder {
 public:
  explicit NeighborhoodBuilder(std::uint32_t node_count);

  // Each node at most once. It does not branch, because zones come in no predictable order.
  void add(NodeId node, Zone zone) { *ends_[static_cast<std::size_t>(zone)]++ = node; }
  // Starts afresh. The result is valid until the next add().
  Neighborhood finish();

 private:
  NodeId* begin_of(Zone zone) { return &lists_[static_cast<std::size_t>(zone) * capacity_]; }
  void clear();

  std::size_t capacity_;
  std::vector<NodeId> lists_;  // one for each zone, end to end
  std::array<NodeId*, kZoneCount> ends_{};
};

// Turns a neighbourhood into the audience of one instant. All methods end in this one exact test.
class AudienceTest {
 public:
  AudienceTest(Positions& positions, Ranges ranges)
      : positions_(positions),
        ranges_(ranges),
        decode_squared_(ranges.decode.value * ranges.decode.value),
        sense_squared_(ranges.sense.value * ranges.sense.value) {}

  // Reorders the unsure members so that each is next to the sure ones of its kind. So nothing is
  // copied, and the audience points into the neighbourhood.
  Audience apply(const Neighborhood& neighborhood, NodeId sender, Time now);

  // Right after apply(): a time before which no unsure member can cross a range.
  Time holds_until(const Neighborhood& neighborhood, NodeId sender, Time now);

 private:
  Positions& positions_;
  Ranges ranges_;
  double decode_squared_;
  double sense_squared_;
};

// The neighbourhoods of one epoch, packed end to end.
class NeighborhoodTable {
 public:
  explicit NeighborhoodTable(std::uint32_t node_count) : rows_(node_count) {}

  void clear();
  bool contains(NodeId node) const { return rows_[index(node)].offset != kMissing; }
  void add(NodeId node, const Neighborhood& neighborhood);

  // Valid until the next add().
  Neighborhood of(NodeId node) {
    const Row& row = rows_[index(node)];
    return {{members_.data() + row.offset, row.size}, row.decoding, row.unsure};
  }

  // Frames come in bursts, so the test is repeated only once its outcome may have changed.
  Audience audience(NodeId sender, Time now, AudienceTest& test) {
    Row& row = rows_[index(sender)];
    if (now >= row.tested_until) {
      retest(sender, now, test);
    }
    const std::span<const NodeId> members(members_.data() + row.offset, row.size);
    return {members.first(row.now_decoding), members.last(row.now_sensing)};
  }

  void prefetch(NodeId node) const {
    if (const Row& row = rows_[index(node)]; row.offset != kMissing) {
      tps::prefetch(members_.data() + row.offset, row.size * sizeof(NodeId) + kCacheLine / 2);
    }
  }

 private:
  static constexpr std::uint32_t kMissing = std::numeric_limits<std::uint32_t>::max();

  struct Row {
    std::uint32_t offset = kMissing;
    std::uint32_t size = 0;
    std::uint32_t decoding = 0;
    std::uint32_t unsure = 0;
    std::uint32_t now_decoding = 0;
    std::uint32_t now_sensing = 0;
    Time tested_until = Time::min();
  };

  void retest(NodeId sender, Time now, AudienceTest& test);

  std::vector<Row> rows_;
  std::vector<NodeId> members_;
};

}  // namespace tps
