#include "tps/scenario/movement.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace tps {
namespace {

// A name's final number counts by its value: more digits come later.
auto natural_key(std::string_view name) {
  const std::size_t digits_from = name.find_last_not_of("0123456789") + 1;
  return std::tuple(name.substr(0, digits_from), name.size(), name);
}

auto natural_key_of(const NamedTrack& node) {
  return natural_key(node.name);
}

void append_stretch(Track& result, const Track& track, Interval stretch) {
  std::size_t leg = leg_index_at(track, stretch.begin);
  result.push_back({stretch.begin, track[leg].position_at(stretch.begin), track[leg].velocity});
  for (++leg; leg < track.size() && track[leg].start < stretch.end; ++leg) {
    result.push_back(track[leg]);
  }
}

}  // namespace

std::size_t leg_index_at(const Track& track, Time time) {
  return std::ranges::upper_bound(track, time, {}, &Leg::start) - track.begin() - 1;
}

Movement::Movement(std::vector<NamedTrack> nodes) : nodes_(std::move(nodes)) {
  std::ranges::sort(nodes_, {}, natural_key_of);
}

std::optional<NodeId> Movement::find(std::string_view name) const {
  const auto found = std::ranges::lower_bound(nodes_, natural_key(name), {}, natural_key_of);
  if (found == nodes_.end() || found->name != name) {
    return std::nullopt;
  }
  return node_at(found - nodes_.begin());
}

NodeId Movement::require(std::string_view name, const Origin& origin) const {
  if (const std::optional<NodeId> node = find(name)) {
    return *node;
  }
  throw InputError(origin, fmt::format("there is no node {}", in_quotes(name)),
                   fmt::format("name one of the {} nodes, {} to {}", nodes_.size(),
                               in_quotes(nodes_.front().name), in_quotes(nodes_.back().name)));
}

std::optional<Vector3> Movement::position(NodeId node, Time time) const {
  const Leg& leg = track(node)[leg_index_at(track(node), time)];
  return leg.present() ? std::optional(leg.position_at(time)) : std::nullopt;
}

Digest Movement::digest() const {
  Digest digest;
  for (const NamedTrack& node : nodes_) {
    digest.add(node.name).add_all<Leg>(node.track);
  }
  return digest;
}

CueList Movement::cues() const {
  std::vector<Cue> cues;
  for (std::uint32_t node = 0; node < node_count(); ++node) {
    const Digest name = Digest().add(nodes_[node].name);
    for (const Leg& leg : nodes_[node].track) {
      cues.push_back({leg.start, Digest(name).add_all<Leg>({&leg, 1}).low_bits(), node_at(node)});
    }
  }
  CueList list;
  list.add(std::move(cues));
  return list;
}

void Movement::apply_switches(NodeId node, std::vector<PresenceSwitch> switches) {
  if (switches.empty()) {
    return;
  }
  std::ranges::stable_sort(switches, {}, &PresenceSwitch::time);
  switches.insert(switches.begin(), {Time{}, !switches.front().present});
  switches.push_back({kNever});

  Track result;
  for (std::size_t next = 1; next < switches.size(); ++next) {
    const Interval stretch{std::max(Time{}, switches[next - 1].time), switches[next].time};
    if (stretch.end <= stretch.begin) {
      continue;
    }
    if (switches[next - 1].present) {
      append_stretch(result, track(node), stretch);
    } else {
      result.push_back({stretch.begin, kNowhere, {}});
    }
  }
  nodes_[index(node)].track = std::move(result);
}

}  // namespace tps
