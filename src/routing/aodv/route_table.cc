#include "tps/routing/aodv/route_table.h"

#include <algorithm>

namespace tps::aodv {

void Route::bring_up(Sequence offered, std::uint64_t offered_hops, NodeId via, Time until) {
  state = RouteState::up;
  sequence = offered;
  hops = static_cast<std::uint8_t>(std::min<std::uint64_t>(offered_hops, kInfiniteHops - 1));
  next_hop = via;
  expires = until;
}

void Route::take_down() {
  if (state != RouteState::down) {
    state = RouteState::down;
    hops_when_lost = std::exchange(hops, kInfiniteHops);
    next_hop = NodeId::none;
    expires = Time{};
  }
}

void Route::end_discovery() {
  wait_ends = Time{};
  floods = 0;
  last_ttl = hops;
}

Route& RouteTable::overdue(Route& route) const {
  const Time last_sweep = clock_.now() - clock_.now() % config_.sweep_period;
  if (route.state == RouteState::in_repair) {
    route.take_down();
  } else if (route.expires < last_sweep) {
    ++route.sequence;
    route.take_down();
  }
  return route;
}

Route& RouteTable::add(const Route& route) {
  if (3 * ++route_count_ > 2 * slot_count_) {
    slot_count_ = std::max(32U, slot_count_ / 2 * 3);
    for (const Route& moved : std::exchange(slots_, std::vector<Route>(slot_count_))) {
      if (moved.destination != NodeId::none) {
        slot_of(moved.destination) = moved;
      }
    }
  }
  return slot_of(route.destination) = route;
}

std::vector<Route*> RouteTable::routes_via(NodeId neighbor) {
  std::vector<Route*> found;
  for (Route& route : slots_) {
    if (route.next_hop == neighbor && aged(route).state != RouteState::down) {
      found.push_back(&route);
    }
  }
  std::ranges::sort(found, {}, &Route::destination);
  return found;
}

void RouteTable::transfer(StateArchive& archive) {
  std::vector<Route> routes;
  for (Route& route : slots_) {
    if (route.destination != NodeId::none) {
      routes.push_back(aged(route));
    }
  }
  std::ranges::sort(routes, {}, &Route::destination);
  archive(routes);
  if (archive.loading()) {
    std::ranges::for_each(routes, [&](const Route& route) { add(route); });
  }
}

}  // namespace tps::aodv
