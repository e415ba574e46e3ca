#pragma once

#include <array>
#include <limits>
#include <unordered_map>
#include <vector>
#include "tps/wired/update/blueprint.h"

namespace tps::wired {

// A run that is being made, and the recorded one that it is compared with.
enum Side : std::size_t { kOwn, kRecorded };

// A packet reaches a queue, or its destination.
struct Arrival {
  Time time{};
  std::uint64_t lane = 0;
  std::uint64_t sequence = 0;
  Time born{};

  // Within a stage, this is the order in which the scheduler would fire them.
  auto operator<=>(const Arrival&) const = default;
};

// The queues of a network in an order in which packets only go forward, so that each can be worked
// through a stretch of time on its own. It may cover two blueprints, and then has what either has.
class Flowchart {
 public:
  static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

  // A link, or the destination behind one. The own links come first, in their order.
  struct Stage {
    std::uint64_t key = 0;
    std::array<const Blueprint::Link*, 2> link{};  // by side
    std::uint32_t first_lane = 0;
    std::uint32_t end_lane = 0;
    std::uint32_t first_port = 0;
    std::uint32_t end_port = 0;

    bool is_destination() const { return link[kOwn] == nullptr && link[kRecorded] == nullptr; }
  };

  // A flow with its size and its path.
  struct Route {
    std::uint64_t key = 0;
    std::array<const Flow*, 2> flow{};  // by side
    std::vector<std::uint32_t> lanes;   // by hop

    const Flow& either() const { return *flow[flow[kOwn] != nullptr ? kOwn : kRecorded]; }
    // Before this, it sends the same packets on both sides.
    Time differs_from() const;
  };

  // One route's way into one stage. The lanes that come from the same place share a port.
  struct Lane {
    std::uint32_t stage = 0;
    std::uint32_t port = 0;
    std::uint32_t next = kNone;
    std::uint32_t from_stage = kNone;  // none at the source
    std::uint32_t route = 0;
    std::uint32_t hop = 0;
    std::array<Time, 2> wire_time{};  // by side
    // What its records are made of.
    ComponentId flow{};
    Octets size;
    NodeId from{};
    NodeId at{};
  };

  // The blueprints must outlive it.
  explicit Flowchart(const Blueprint& own, const Blueprint* recorded = nullptr);

  // False if packets can go round a cycle of queues. Then there is no such order.
  bool is_feed_forward() const { return feed_forward_; }
  // Of the stages that any route passes.
  const std::vector<std::uint32_t>& order() const { return order_; }

  const std::vector<Stage>& stages() const { return stages_; }
  const std::vector<Route>& routes() const { return routes_; }
  const std::vector<Lane>& lanes() const { return lanes_; }
  std::size_t port_count() const { return port_count_; }

  // These throw std::out_of_range.
  std::uint32_t stage_of(std::uint64_t key) const { return stage_numbers_.at(key); }
  std::uint32_t lane_of(std::uint64_t route_key, std::size_t hop) const {
    return routes_[route_numbers_.at(route_key)].lanes.at(hop);
  }

 private:
  std::uint32_t add_stage(std::uint64_t key);
  void add_route(const Blueprint& blueprint, const Blueprint::Route& route, Side side);
  void number_lanes();
  void put_in_order();

  std::vector<Stage> stages_;
  std::vector<Route> routes_;
  std::vector<Lane> lanes_;
  std::uint32_t port_count_ = 0;
  std::vector<std::uint32_t> order_;
  bool feed_forward_ = false;
  std::unordered_map<std::uint64_t, std::uint32_t> stage_numbers_;
  std::unordered_map<std::uint64_t, std::uint32_t> route_numbers_;
};

}  // namespace tps::wired
