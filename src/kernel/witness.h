#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>
#include "tps/kernel/scheduler.h"

namespace tps {

// A parameter that only ever says "no more than this". It can be consulted through a Witness alone,
// so a run knows how close it came, and a run with another value knows until when it is the same.
class Limit {
 public:
  Limit(ComponentId id, std::uint32_t value) : id_(id), value_(value) {}

  static ComponentId id_of(std::string_view key) { return child(ComponentId::root, key); }

 private:
  friend class Witness;

  ComponentId id_;
  std::uint32_t value_;
};

// More was asked of a limit than ever before.
struct Demand {
  ComponentId limit{};
  Time time{};
  std::uint32_t level = 0;
  NodeId node{};
};

// The demands that one simulation has made on its limits. They are not state.
class Testimony {
 public:
  explicit Testimony(const Scheduler& clock) : clock_(clock) {}

  // In the order of their times.
  const std::vector<Demand>& demands() const { return demands_; }
  // Takes over those of the run whose snapshot this simulation goes on from.
  void adopt(std::span<const Demand> earlier);
  void note(ComponentId limit, std::uint32_t level, NodeId node) {
    keep_if_highest({limit, clock_.now(), level, node});
  }

 private:
  void keep_if_highest(const Demand& demand);

  const Scheduler& clock_;
  std::vector<Demand> demands_;
  std::map<ComponentId, std::uint32_t> highest_;
};

// One node's view of a limit.
class Witness {
 public:
  Witness(Limit limit, Testimony& testimony, NodeId node)
      : value_(limit.value_), node_(node), id_(limit.id_), testimony_(testimony) {}

  bool exceeded_by(std::size_t level) {
    if (level > highest_) [[unlikely]] {
      highest_ = static_cast<std::uint32_t>(level);
      testimony_.note(id_, highest_, node_);
    }
    return level > value_;
  }

 private:
  std::uint32_t value_;
  std::uint32_t highest_ = 0;
  NodeId node_;
  ComponentId id_;
  Testimony& testimony_;
};

}  // namespace tps
