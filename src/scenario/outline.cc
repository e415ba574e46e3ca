#include "tps/scenario/outline.h"

#include <numeric>
#include <tuple>

namespace tps {

bool name_precedes(std::string_view left, std::string_view right) {
  const auto key = [](std::string_view name) {
    const std::size_t digits_from = name.find_last_not_of("0123456789") + 1;
    return std::tuple(name.substr(0, digits_from), name.size(), name);
  };
  return key(left) < key(right);
}

// Jumps, also those written as an absurd speed, do not count as moving.
void OutlineBuilder::Node::begin(const Leg& leg) {
  constexpr double kFastestTrueSpeed = 1e5;
  if (leg_speed > 0 && leg_speed < kFastestTrueSpeed) {
    const double seconds = to_seconds(leg.start - leg_start);
    metres_moved += leg_speed * seconds;
    seconds_moved += seconds;
  }
  leg_start = leg.start;
  leg_speed = leg.velocity.length();
  if (!leg.present()) {
    stays.back().end = leg.start;
  } else if (!present()) {
    stays.push_back({leg.start, kNever});
  }
}

void OutlineBuilder::add(const Span& span, std::vector<std::string> new_names) {
  for (std::string& name : new_names) {
    const Digest digest = Digest().add(name);
    nodes_.push_back({std::move(name), digest});
  }
  std::vector<Cue> cues;
  for (std::size_t number = 0; number < span.tracks.size(); ++number) {
    Node& node = nodes_[number];
    for (const Leg& leg : span.tracks[number]) {
      if (leg.start < span.time.begin || (!leg.present() && !node.present())) {
        continue;
      }
      node.begin(leg);
      outline_.extent = leg.present() ? outline_.extent.with(leg.from) : outline_.extent;
      const Digest says = Digest(node.name_digest).add_all<Leg>({&leg, 1});
      cues.push_back({leg.start, says.low_bits(), node_at(number)});
    }
  }
  outline_.leg_count += cues.size();
  outline_.cues.add(std::move(cues));
}

std::vector<NodeId> OutlineBuilder::nodes_of_tracks() const {
  std::vector<std::size_t> order(nodes_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t left, std::size_t right) {
    return name_precedes(nodes_[left].name, nodes_[right].name);
  });
  std::vector<NodeId> nodes(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    nodes[order[rank]] = node_at(rank);
  }
  return nodes;
}

MetresPerSecond OutlineBuilder::typical_speed() const {
  if (nodes_.empty()) {
    return {};
  }
  std::vector<double> speeds;
  speeds.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    speeds.push_back(node.seconds_moved > 0 ? node.metres_moved / node.seconds_moved : 0);
  }
  const auto ninth_decile = speeds.begin() + std::ssize(speeds) * 9 / 10;
  std::nth_element(speeds.begin(), ninth_decile, speeds.end());
  return {*ninth_decile};
}

Outline OutlineBuilder::finish(std::span<const NodeId> nodes_of_tracks) && {
  outline_.typical_speed = typical_speed();
  outline_.names.resize(nodes_.size());
  outline_.stays.resize(nodes_.size());
  for (std::size_t number = 0; number < nodes_.size(); ++number) {
    outline_.names[index(nodes_of_tracks[number])] = std::move(nodes_[number].name);
    outline_.stays[index(nodes_of_tracks[number])] = std::move(nodes_[number].stays);
  }
  std::vector<Cue> cues(outline_.cues.cues().begin(), outline_.cues.cues().end());
  for (Cue& cue : cues) {
    cue.node = cue.node == NodeId::none ? cue.node : nodes_of_tracks[index(cue.node)];
  }
  outline_.cues = CueList(std::move(cues));
  return std::move(outline_);
}

}  // namespace tps
