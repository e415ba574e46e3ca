#include "tps/routing/aodv/agent.h"

namespace tps::aodv {

Agent::Agent(const Config& config, const RoutingContext& context)
    : clock_(context.scheduler),
      self_(context.self),
      seen_(config.request_memory),
      routes_(config, context.scheduler),
      config_(config),
      host_(context.host),
      random_(context.seed, context.id, "jitter"),
      buffer_(config, context),
      sweep_timer_(context.scheduler, {context.id}, call<&Agent::on_sweep>(this)) {}

void Agent::route(Packet packet) {
  Route& route = routes_.find_or_add(packet.destination);
  if (route.up()) {
    forward(std::move(packet), route, Time{});
  } else if (packet.source == self_) {
    hold(std::move(packet));
    try_request(route);
  } else if (route.state == RouteState::in_repair) {
    hold(std::move(packet));
  } else {
    send_error(std::array{Unreachable{route.destination, route.sequence}}, Time{});
    host_.drop(packet, DropReason::no_route);
  }
}

void Agent::forward(Packet packet, Route& route, Time delay) {
  if (route.up()) {
    route.expires = now() + config_.active_route_timeout;
  }
  host_.send(std::move(packet), route.next_hop, delay);
}

void Agent::hold(Packet packet) {
  buffer_.add(std::move(packet), now());
  if (!sweep_timer_.armed()) {
    arm_sweep();
  }
}

void Agent::release(NodeId destination, Time spacing) {
  if (buffer_.empty()) {
    return;
  }
  Time delay{};
  for (Packet& packet : buffer_.take_for(destination, now())) {
    // An earlier packet of this burst may already have broken the route again.
    Route& route = routes_.find_or_add(destination);
    if (route.up()) {
      forward(std::move(packet), route, delay);
      delay += spacing;
    } else {
      hold(std::move(packet));
    }
  }
}

void Agent::on_sweep() {
  for (const NodeId destination : buffer_.destinations()) {
    try_request(routes_.find_or_add(destination));
  }
  if (!buffer_.empty()) {
    arm_sweep();
  }
}

// Sweeps are in step on all nodes.
void Agent::arm_sweep() {
  sweep_timer_.arm_in(config_.sweep_period - now() % config_.sweep_period);
}

Packet Agent::message(Payload payload, Octets size, NodeId destination, std::uint8_t ttl) const {
  return {.kind = PacketKind::routing,
          .ttl = ttl,
          .size = size,
          .source = self_,
          .destination = destination,
          .payload = std::move(payload)};
}

void Agent::on_message(const Packet& message, NodeId neighbor) {
  switch (message.payload.as<MessageType>()) {
    case MessageType::request:
      return on_request(message, neighbor);
    case MessageType::reply:
      return on_reply(message, neighbor);
    case MessageType::error:
      return on_error(message, neighbor);
  }
}

void Agent::transfer(StateArchive& archive) {
  seen_.transfer(archive, now());
  archive(routes_, buffer_, hop_times_, sequence_, requests_sent_, random_, sweep_timer_);
}

}  // namespace tps::aodv
