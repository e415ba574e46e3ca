#pragma once

#include <memory>
#include <optional>

#include "tps/kernel/input_error.h"
#include "tps/scenario/outline.h"

namespace tps {

// The nodes of a scenario, and where each of them is at every instant. Copies share their data, and
// any number of threads may use them.
class Movement {
 public:
  // Gives the span that holds a time. It may be called from any thread.
  using SpanSource = std::function<std::shared_ptr<const Span>(Time)>;

  Movement() : Movement(std::vector<NamedTrack>()) {}
  // Names must differ. Nodes are numbered in the natural order of their names: 2, 10, a2, a10.
  explicit Movement(std::vector<NamedTrack> nodes);
  Movement(Outline outline, SpanSource spans);

  // None of these loads a span.
  const Outline& outline() const { return *outline_; }
  std::uint32_t node_count() const { return static_cast<std::uint32_t>(outline_->names.size()); }
  const std::string& name(NodeId node) const { return outline_->names[index(node)]; }
  std::optional<NodeId> find(std::string_view name) const;
  // For a name that the user wrote at `origin`. Throws InputError.
  NodeId require(std::string_view name, const Origin& origin) const;
  // The node's stay in the network that holds `time`. Nothing while it is absent.
  std::optional<Interval> stay_at(NodeId node, Time time) const;
  // Of the names and the legs, however they were written.
  Digest digest() const;
  // One for each leg, at its start. A node is absent until its first.
  const CueList& cues() const { return outline_->cues; }

  // A span stays in memory while somebody holds it.
  std::shared_ptr<const Span> span_at(Time time) const { return spans_(time); }
  // Nothing while the node is absent.
  std::optional<Vector3> position(NodeId node, Time time) const;
  // By node. This loads every span.
  std::vector<NamedTrack> whole_tracks() const;

 private:
  std::shared_ptr<const Outline> outline_;
  SpanSource spans_;
};

// Holds the spans that an interval touches.
class MovementWindow {
 public:
  explicit MovementWindow(const Movement& movement) : movement_(movement) {}

  void move_to(Interval time);
  // At least the legs of the interval. Valid until the next call.
  const Track& track(NodeId node);

 private:
  const Movement& movement_;
  std::vector<std::shared_ptr<const Span>> spans_;
  Track joined_;
};

}  // namespace tps
