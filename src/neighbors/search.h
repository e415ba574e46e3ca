#pragma once

#include <functional>
#include <memory>
#include <span>

#include "tps/kernel/units.h"
#include "tps/kernel/vector_path.h"
#include "tps/neighbors/positions.h"

namespace tps {

// A node exactly at a range is within it.
struct Ranges {
  Metres decode;
  Metres sense;  // no less than `decode`
};

// Who hears a frame, in no particular order.
struct Audience {
  std::span<const NodeId> decoding;
  std::span<const NodeId> sensing;  // too far to decode it
};

// Finds the audience of a frame. All methods find the same one.
class NeighborSearch {
 public:
  virtual ~NeighborSearch() = default;

  // `now` never falls. The result is valid until the next call.
  virtual Audience audience(NodeId sender, Time now) = 0;
  // A hint that this node is about to send.
  virtual void expect(NodeId /*sender*/) const {}
};

// Makes the search of one simulation.
using SearchFactory = std::function<std::unique_ptr<NeighborSearch>(Positions&)>;

// What the methods that work epoch by epoch need to know. Only the ranges affect their answers.
struct SearchTuning {
  Ranges ranges;
  Time epoch{};
  Metres cell;
  MetresPerSecond typical_speed;
  VectorPath vector_path = VectorPath::widest;

  Interval epoch_number(std::int64_t number) const {
    return {epoch * number, epoch * (number + 1)};
  }
};

// Tests every node for every frame. This is the definition that the other methods must meet.
std::unique_ptr<NeighborSearch> all_pairs_search(Positions& positions, Ranges ranges);
// Looks into the nearby cells of a grid for every frame.
std::unique_ptr<NeighborSearch> grid_search(Positions& positions, const SearchTuning& tuning);
// Works out a node's neighbourhood at its first frame in an epoch, and reuses it.
std::unique_ptr<NeighborSearch> cached_search(Positions& positions, const SearchTuning& tuning);
// Works out the neighbourhoods of all nodes at once, for each epoch.
std::unique_ptr<NeighborSearch> perfect_search(Positions& positions, const SearchTuning& tuning);

}  // namespace tps
