#include "tps/scenario/movement.h"

#include <fmt/core.h>

namespace tps {

Movement::Movement(std::vector<NamedTrack> nodes) {
  std::ranges::sort(nodes, name_precedes, &NamedTrack::name);
  const auto whole = std::make_shared<Span>();
  std::vector<std::string> names;
  for (NamedTrack& node : nodes) {
    names.push_back(std::move(node.name));
    whole->tracks.push_back(std::move(node.track));
  }
  OutlineBuilder builder;
  builder.add(*whole, std::move(names));
  const std::vector<NodeId> nodes_of_tracks = builder.nodes_of_tracks();
  outline_ = std::make_shared<const Outline>(std::move(builder).finish(nodes_of_tracks));
  spans_ = [all = std::shared_ptr<const Span>(whole)](Time) { return all; };
}

Movement::Movement(Outline outline, SpanSource spans)
    : outline_(std::make_shared<const Outline>(std::move(outline))), spans_(std::move(spans)) {}

std::optional<NodeId> Movement::find(std::string_view name) const {
  const std::vector<std::string>& names = outline_->names;
  const auto found = std::lower_bound(names.begin(), names.end(), name, name_precedes);
  if (found == names.end() || *found != name) {
    return std::nullopt;
  }
  return node_at(found - names.begin());
}

NodeId Movement::require(std::string_view name, const Origin& origin) const {
  if (const std::optional<NodeId> node = find(name)) {
    return *node;
  }
  throw InputError(
      origin, fmt::format("there is no node {}", in_quotes(name)),
      fmt::format("name one of the {} nodes, {} to {}", node_count(),
                  in_quotes(outline_->names.front()), in_quotes(outline_->names.back())));
}

std::optional<Interval> Movement::stay_at(NodeId node, Time time) const {
  const std::vector<Interval>& stays = outline_->stays[index(node)];
  const auto stay = std::ranges::upper_bound(stays, time, {}, &Interval::end);
  return stay != stays.end() && stay->contains(time) ? std::optional(*stay) : std::nullopt;
}

Digest Movement::digest() const {
  Digest digest = cues().digest();
  for (const std::string& name : outline_->names) {
    digest.add(name);
  }
  return digest;
}

std::optional<Vector3> Movement::position(NodeId node, Time time) const {
  if (!stay_at(node, time)) {
    return std::nullopt;
  }
  const std::shared_ptr<const Span> span = span_at(time);
  const Track& track = span->track(node);
  return track[leg_index_at(track, time)].position_at(time);
}

std::vector<NamedTrack> Movement::whole_tracks() const {
  std::vector<NamedTrack> nodes;
  for (const std::string& name : outline_->names) {
    nodes.push_back({name});
  }
  for (Time time = kAllTime.begin; time < kAllTime.end;) {
    const std::shared_ptr<const Span> span = span_at(time);
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      span->extend(nodes[node].track, node_at(node));
    }
    time = span->time.end;
  }
  return nodes;
}

void MovementWindow::move_to(Interval time) {
  std::vector<std::shared_ptr<const Span>> spans{movement_.span_at(time.begin)};
  while (spans.back()->time.end < time.end) {
    spans.push_back(movement_.span_at(spans.back()->time.end));
  }
  spans_ = std::move(spans);
}

const Track& MovementWindow::track(NodeId node) {
  if (spans_.size() == 1) {
    return spans_.front()->track(node);
  }
  joined_.clear();
  for (const std::shared_ptr<const Span>& span : spans_) {
    span->extend(joined_, node);
  }
  return joined_;
}

}  // namespace tps
