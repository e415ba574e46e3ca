#pragma once

#include <span>

#include "tps/neighbors/search.h"

namespace tps {

// What is known about a node's neighbours for a whole epoch. Nodes in no list are out of range.
template <class List>
struct NeighborhoodOf {
  List decoding;
  List sensing;
  List unsure;  // their distance must be tested for each frame
};

using Neighborhood = NeighborhoodOf<std::span<const NodeId>>;

struct NeighborhoodLists : NeighborhoodOf<std::vector<NodeId>> {
  Neighborhood view() const { return {decoding, sensing, unsure}; }
  void clear() {
    decoding.clear();
    sensing.clear();
    unsure.clear();
  }
};

// The neighbourhoods of one epoch, packed end to end.
class NeighborhoodTable {
 public:
  explicit NeighborhoodTable(std::uint32_t node_count) : rows_(node_count) {}

  void clear();
  bool contains(NodeId node) const { return rows_[index(node)].offset != kMissing; }
  void add(NodeId node, const Neighborhood& neighborhood);

  // Valid until the next add().
  Neighborhood of(NodeId node) const {
    const Row& row = rows_[index(node)];
    const NodeId* first = members_.data() + row.offset;
    return {{first, row.decoding},
            {first + row.decoding, row.sensing},
            {first + row.decoding + row.sensing, row.unsure}};
  }

 private:
  static constexpr std::size_t kMissing = std::numeric_limits<std::size_t>::max();

  struct Row {
    std::size_t offset = kMissing;
    std::uint32_t decoding = 0;
    std::uint32_t sensing = 0;
    std::uint32_t unsure = 0;
  };

  std::vector<Row> rows_;
  std::vector<NodeId> members_;
};

// Turns a neighbourhood into the audience of one instant. All methods end in this one exact test.
class AudienceTest {
 public:
  AudienceTest(Positions& positions, Ranges ranges)
      : positions_(positions),
        decode_squared_(ranges.decode.value * ranges.decode.value),
        sense_squared_(ranges.sense.value * ranges.sense.value) {}

  const Audience& apply(const Neighborhood& neighborhood, NodeId sender, Time now);

 private:
  Positions& positions_;
  double decode_squared_;
  double sense_squared_;
  Audience audience_;
};

}  // namespace tps
