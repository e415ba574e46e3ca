#pragma once

#include "tps/scenario/movement.h"

namespace tps {

// Where the nodes are, for one simulation whose time does not run backwards.
class Positions {
 public:
  explicit Positions(const Movement& movement)
      : movement_(movement), current_(movement.node_count()) {}

  const Movement& movement() const { return movement_; }
  // kNowhere while the node is absent.
  Vector3 of(NodeId node, Time now) { return leg_of(node, now).position_at(now); }
  bool present(NodeId node, Time now) { return leg_of(node, now).present(); }

  // Of the leg on which the node was last asked for.
  Vector3 velocity(NodeId node) const { return current_[index(node)].leg.velocity; }
  Time end_of_leg(NodeId node) const { return current_[index(node)].until; }

 private:
  struct alignas(64) CurrentLeg {
    Leg leg;
    Time until = Time::min();
  };

  const Leg& leg_of(NodeId node, Time now) {
    CurrentLeg& current = current_[index(node)];
    if (now >= current.until) [[unlikely]] {
      seek(node, now);
    }
    return current.leg;
  }

  void seek(NodeId node, Time now);

  const Movement& movement_;
  std::vector<CurrentLeg> current_;
  std::shared_ptr<const Span> span_;
};

}  // namespace tps
