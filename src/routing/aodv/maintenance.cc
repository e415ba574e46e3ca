#include "tps/routing/aodv/agent.h"

namespace tps::aodv {

void Agent::on_link_failure(Packet packet, NodeId next_hop) {
  Route* route = routes_.find(packet.destination);
  if (config_.local_repair && route != nullptr && packet.hops > route->hops) {
    repair(*route, std::move(packet));
    return;
  }
  host_.drop(packet, DropReason::link_failure);
  host_.drop_queued_for(next_hop);
  break_link(next_hop);
}

// If no reply comes within the wait, the route goes down silently, and the next packet causes the
// error.
void Agent::repair(Route& route, Packet packet) {
  hold(std::move(packet));
  route.state = RouteState::in_repair;
  try_request(route);
  route.expires = route.wait_ends;
}

void Agent::break_link(NodeId neighbor) {
  sequence_ += 2;
  std::vector<Unreachable> lost;
  for (Route* route : routes_.routes_via(neighbor)) {
    lost.push_back({route->destination, ++route->sequence});
    route->has_precursors = false;
    route->take_down();
  }
  send_error(lost, Time{});
}

void Agent::on_error(const Packet& packet, NodeId neighbor) {
  std::vector<Unreachable> passed_on;
  for_each_unreachable(packet.payload, [&](Unreachable listed) {
    Route* route = routes_.find(listed.destination);
    if (route == nullptr || route->next_hop != neighbor || route->sequence > listed.sequence) {
      return;
    }
    route->sequence = listed.sequence;
    route->take_down();
    host_.drop_queued_for(neighbor);
    if (std::exchange(route->has_precursors, false)) {
      passed_on.push_back(listed);
    }
  });
  if (!passed_on.empty()) {
    send_error(passed_on, random_.up_to(config_.jitter));
  }
}

void Agent::send_error(std::span<const Unreachable> list, Time delay) {
  if (!list.empty()) {
    host_.send(message(error_payload(list), error_size(list.size()), NodeId::broadcast, 1),
               NodeId::broadcast, delay);
  }
}

}  // namespace tps::aodv
