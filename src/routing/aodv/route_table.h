#pragma once

#include "tps/kernel/prefetch.h"
#include "tps/kernel/scheduler.h"
#include "tps/routing/aodv/config.h"
#include "tps/routing/aodv/messages.h"

namespace tps::aodv {

inline constexpr std::uint8_t kInfiniteHops = 255;

enum class RouteState : std::uint8_t { down, up, in_repair };

struct Route {
  NodeId destination = NodeId::none;
  NodeId next_hop = NodeId::none;
  Sequence sequence = 0;
  std::uint8_t hops = kInfiniteHops;
  std::uint8_t hops_when_lost = kInfiniteHops;  // so the first discovery is a full flood
  RouteState state = RouteState::down;
  bool has_precursors = false;  // errors are broadcast, so who they are does not matter
  Time expires{};               // in repair: when the repair is abandoned
  // The discovery of this destination.
  Time wait_ends{};
  std::uint16_t last_ttl = 0;
  std::uint16_t floods = 0;
  // Of the requests that came from this node. One with a higher id cannot have been seen.
  std::uint32_t highest_request_id = 0;

  bool up() const { return state == RouteState::up; }
  bool would_take(Sequence offered, std::uint64_t offered_hops) const {
    return offered > sequence || (offered == sequence && offered_hops < hops);
  }
  void bring_up(Sequence offered, std::uint64_t offered_hops, NodeId via, Time until);
  void take_down();
  void end_discovery();
};

// One node's routes. Entries are never deleted. A route expires at the first sweep after its time;
// no timer runs for that, but whoever looks at the route later finds it so.
class RouteTable {
 public:
  RouteTable(const Config& config, const Scheduler& clock) : clock_(clock), config_(config) {}

  // Results are valid until an entry is added.
  Route* find(NodeId destination) {
    Route& slot = slot_of(destination);
    return slot.destination == destination ? &aged(slot) : nullptr;
  }
  Route& find_or_add(NodeId destination) {
    Route* known = find(destination);
    return known != nullptr ? *known : add({destination});
  }
  void prefetch(NodeId destination) const {
    tps::prefetch(&slots_[home_of(destination)], 2 * sizeof(Route));
  }

  // The routes, up or in repair, whose next hop is this neighbour, by ascending destination.
  std::vector<Route*> routes_via(NodeId neighbor);

  void transfer(StateArchive& archive);

 private:
  std::size_t home_of(NodeId destination) const {
    constexpr std::uint32_t kGoldenRatio = 0x9e3779b9;
    const std::uint32_t scrambled = index(destination) * kGoldenRatio;
    return (std::uint64_t{scrambled} * slot_count_) >> 32;
  }

  // Where the destination's route is, or would go.
  Route& slot_of(NodeId destination) {
    std::size_t probe = home_of(destination);
    while (slots_[probe].destination != destination && slots_[probe].destination != NodeId::none) {
      probe = probe + 1 == slot_count_ ? 0 : probe + 1;
    }
    return slots_[probe];
  }

  Route& aged(Route& route) const {
    return route.state == RouteState::down || route.expires >= clock_.now() ? route
                                                                            : overdue(route);
  }

  Route& overdue(Route& route) const;
  Route& add(const Route& route);

  // Open addressing: in a large network each look-up misses the cache, and this way only once.
  std::vector<Route> slots_ = std::vector<Route>(2);
  std::uint32_t slot_count_ = 2;
  std::uint32_t route_count_ = 0;
  const Scheduler& clock_;
  const Config& config_;
};

}  // namespace tps::aodv
