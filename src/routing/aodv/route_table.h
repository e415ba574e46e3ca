#pragma once

#include "tps/kernel/scheduler.h"
#include "tps/routing/aodv/config.h"
#include "tps/routing/aodv/messages.h"

namespace tps::aodv {

inline constexpr std::uint8_t kInfiniteHops = 255;

enum class RouteState : std::uint8_t { down, up, in_repair };

struct Route {
  NodeId destination{};
  NodeId next_hop = NodeId::none;
  Sequence sequence = 0;
  std::uint8_t hops = kInfiniteHops;
  std::uint8_t hops_when_lost = kInfiniteHops;  // so the first discovery is a full flood
  RouteState state = RouteState::down;
  bool has_precursors = false;  // errors are broadcast, so who they are does not matter
  Time expires{};               // in repair: when the repair is abandoned
  // The discovery of this destination.
  Time wait_ends{};
  std::uint32_t last_ttl = 0;
  std::uint32_t floods = 0;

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
  RouteTable(const Config& config, const Scheduler& clock) : config_(config), clock_(clock) {}

  // Results are valid until an entry is added.
  Route* find(NodeId destination);
  Route& find_or_add(NodeId destination);

  // Visits the routes, up or in repair, whose next hop is this neighbour.
  template <class Visit>
  void for_each_via(NodeId neighbor, const Visit& visit) {
    for (Route& route : routes_) {
      if (route.next_hop == neighbor && aged(route).state != RouteState::down) {
        visit(route);
      }
    }
  }

  void transfer(StateArchive& archive);

 private:
  Route& aged(Route& route) const;
  // Where the destination's position in `routes_` is, or would go.
  std::uint32_t& slot_of(NodeId destination);
  void rebuild_index();

  const Config& config_;
  const Scheduler& clock_;
  std::vector<Route> routes_;         // in the order of their creation
  std::vector<std::uint32_t> slots_;  // an open-addressed index
};

}  // namespace tps::aodv
