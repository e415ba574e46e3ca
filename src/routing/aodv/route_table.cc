#include "tps/routing/aodv/route_table.h"

#include <algorithm>
#include <bit>

namespace tps::aodv {
namespace {

constexpr std::uint32_t kFree = 0xffff'ffff;

}  // namespace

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

Route& RouteTable::aged(Route& route) const {
  const Time now = clock_.now();
  if (route.expires >= now) {
    return route;
  }
  if (route.state == RouteState::in_repair) {
    route.take_down();
  } else if (route.up() && route.expires < now - now % config_.sweep_period) {
    ++route.sequence;
    route.take_down();
  }
  return route;
}

std::uint32_t& RouteTable::slot_of(NodeId destination) {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  for (std::size_t probe = (index(destination) * kGoldenRatio) >> 32;; ++probe) {
    std::uint32_t& slot = slots_[probe & (slots_.size() - 1)];
    if (slot == kFree || routes_[slot].destination == destination) {
      return slot;
    }
  }
}

void RouteTable::rebuild_index() {
  slots_.assign(std::bit_ceil(3 * routes_.size() + 8), kFree);
  for (std::uint32_t position = 0; position < routes_.size(); ++position) {
    slot_of(routes_[position].destination) = position;
  }
}

Route* RouteTable::find(NodeId destination) {
  const std::uint32_t position = routes_.empty() ? kFree : slot_of(destination);
  return position == kFree ? nullptr : &aged(routes_[position]);
}

Route& RouteTable::find_or_add(NodeId destination) {
  if (Route* known = find(destination)) {
    return *known;
  }
  if (2 * routes_.size() >= slots_.size()) {
    rebuild_index();
  }
  slot_of(destination) = static_cast<std::uint32_t>(routes_.size());
  return routes_.emplace_back(Route{destination});
}

void RouteTable::transfer(StateArchive& archive) {
  for (Route& route : routes_) {
    aged(route);
  }
  archive(routes_);
  if (archive.loading() && !routes_.empty()) {
    rebuild_index();
  }
}

}  // namespace tps::aodv
