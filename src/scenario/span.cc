#include "tps/scenario/span.h"

#include <utility>

namespace tps {
namespace {

std::vector<Time> span_ends(const std::vector<NamedTrack>& nodes, std::size_t legs_per_span) {
  std::vector<Time> starts;
  for (const NamedTrack& node : nodes) {
    for (const Leg& leg : node.track) {
      if (leg.start > Time{}) {
        starts.push_back(leg.start);
      }
    }
  }
  std::ranges::sort(starts);
  std::vector<Time> ends;
  for (std::size_t at = legs_per_span; at < starts.size(); at += legs_per_span) {
    if (ends.empty() || starts[at] > ends.back()) {
      ends.push_back(starts[at]);
    }
  }
  ends.push_back(kAllTime.end);
  return ends;
}

Track part_of(const Track& track, Interval time) {
  const auto first = track.begin() + static_cast<std::ptrdiff_t>(leg_index_at(
                                         track, std::max(time.begin, track.front().start)));
  const auto last = std::ranges::lower_bound(track, time.end, {}, &Leg::start);
  const bool long_gone = last - first == 1 && !first->present() && first->start < time.begin;
  return long_gone ? Track() : Track(first, last);
}

}  // namespace

const Track& Span::track(NodeId node) const {
  static const Track kAbsent{kNotYetThere};
  return tracks[index(node)].empty() ? kAbsent : tracks[index(node)];
}

void Span::extend(Track& so_far, NodeId node) const {
  for (const Leg& leg : track(node)) {
    if (so_far.empty() || leg.start >= time.begin) {
      so_far.push_back(leg);
    }
  }
}

void cut_into_spans(std::vector<NamedTrack> nodes, std::size_t legs_per_span,
                    const SpanSink& sink) {
  std::vector<std::string> names;
  names.reserve(nodes.size());
  for (NamedTrack& node : nodes) {
    names.push_back(std::move(node.name));
  }
  Time begin = kAllTime.begin;
  for (const Time end : span_ends(nodes, legs_in_span(legs_per_span, nodes.size()))) {
    Span span{{std::exchange(begin, end), end}};
    for (const NamedTrack& node : nodes) {
      span.tracks.push_back(part_of(node.track, span.time));
    }
    sink(std::move(span), std::exchange(names, {}));
  }
}

}  // namespace tps
