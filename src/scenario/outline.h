#pragma once

#include <span>

#include "tps/kernel/units.h"
#include "tps/scenario/cues.h"
#include "tps/scenario/span.h"

namespace tps {

// The natural order of names, in which a final number counts by its value: 2, 10, a2, a10.
bool name_precedes(std::string_view left, std::string_view right);

// What is known of a movement without its legs. It does not depend on where spans are cut.
struct Outline {
  std::vector<std::string> names;            // in their natural order
  std::vector<std::vector<Interval>> stays;  // by node: when it is present, in order
  Box extent;
  MetresPerSecond typical_speed;  // nine in ten nodes are no faster, on average while they move
  std::uint64_t leg_count = 0;
  CueList cues;
};

class OutlineBuilder {
 public:
  // As a SpanSink.
  void add(const Span& span, std::vector<std::string> new_names);

  // For each track of the spans, its node.
  std::vector<NodeId> nodes_of_tracks() const;
  Outline finish(std::span<const NodeId> nodes_of_tracks) &&;

 private:
  struct Node {
    std::string name;
    Digest name_digest;
    std::vector<Interval> stays;
    Time leg_start{};
    double leg_speed = 0;
    double metres_moved = 0;
    double seconds_moved = 0;

    bool present() const { return !stays.empty() && stays.back().end == kNever; }
    void begin(const Leg& leg);
  };

  MetresPerSecond typical_speed() const;

  std::vector<Node> nodes_;
  Outline outline_;
};

}  // namespace tps
