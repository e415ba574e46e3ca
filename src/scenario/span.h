#pragma once

#include <functional>

#include "tps/kernel/ids.h"
#include "tps/scenario/track.h"

namespace tps {

inline constexpr Interval kAllTime{Time::min(), kNever};

// The legs of all nodes during a stretch of time. Each track starts with the leg in force when the
// stretch begins, unchanged, so no position depends on where movement is cut into spans.
struct Span {
  Interval time = kAllTime;
  std::vector<Track> tracks;  // may be empty for a node that is absent throughout

  const Track& track(NodeId node) const;
  // Appends the node's legs to those that it has in the spans before this one.
  void extend(Track& so_far, NodeId node) const;
};

// Takes the spans of a movement in order. A reader cannot know the nodes' final numbers while it
// reads, so tracks come in the order in which their names are handed over.
using SpanSink = std::function<void(Span span, std::vector<std::string> new_names)>;

// Every span has an entry for every node, so with many nodes it must be longer to be worth it.
inline std::size_t legs_in_span(std::size_t wanted, std::size_t nodes) {
  return std::max(wanted, 2 * nodes);
}

void cut_into_spans(std::vector<NamedTrack> nodes, std::size_t legs_per_span, const SpanSink& sink);

}  // namespace tps
