#include <algorithm>

#include "tps/routing/aodv/agent.h"

namespace tps::aodv {

// There is no retry timer: a packet or a sweep tries, and a try during the wait does nothing.
void Agent::try_request(Route& route) {
  if (route.up() || now() < route.wait_ends) {
    return;
  }
  if (route.floods > config_.request_retries) {
    route.wait_ends = now() + config_.longest_request_wait;
    route.floods = 0;
    for (const Packet& packet : buffer_.take_for(route.destination, now())) {
      host_.drop(packet, DropReason::no_route);
    }
    return;
  }

  const int searched = std::max<int>(route.last_ttl, route.hops_when_lost);
  if (searched < config_.ttl_threshold) {
    route.last_ttl =
        static_cast<std::uint16_t>(std::min<int>(searched + config_.ttl_increment, kInfiniteHops));
  } else {
    route.last_ttl = config_.network_diameter;
    ++route.floods;
  }
  const Time per_hop = hop_times_.mean(route.destination).value_or(config_.node_traversal_time);
  const double wait = 2 * route.last_ttl * to_seconds(per_hop) * std::max<int>(1, route.floods);
  route.wait_ends = now() + from_seconds(std::min(wait, to_seconds(config_.longest_request_wait)));

  sequence_ += 2;
  const Request request{.id = ++requests_sent_,
                        .origin = self_,
                        .origin_sequence = sequence_,
                        .destination = route.destination,
                        .destination_sequence = route.sequence,
                        .sent_at = now()};
  host_.send(message(Payload::holding(request), Request::kSize, NodeId::broadcast,
                     static_cast<std::uint8_t>(route.last_ttl)),
             NodeId::broadcast, Time{});
}

void Agent::on_request(const Packet& packet, NodeId neighbor) {
  const auto request = packet.payload.as<Request>();
  if (request.origin == self_ || seen_.is_latest(request, now())) {
    return;
  }
  routes_.prefetch(request.origin);
  routes_.prefetch(request.destination);
  host_.expect_send();
  Route& reverse = routes_.find_or_add(request.origin);
  if (request.id <= reverse.highest_request_id && seen_.contains(request, now())) {
    return;
  }
  seen_.add(request, now());
  reverse.highest_request_id = std::max(reverse.highest_request_id, request.id);
  learn_reverse_route(reverse, request, neighbor);
  answer_or_relay(request, packet.ttl);
}

void Agent::learn_reverse_route(Route& reverse, const Request& request, NodeId neighbor) {
  const Time expires = std::max(reverse.expires, now() + config_.reverse_route_timeout);
  if (!reverse.would_take(request.origin_sequence, request.hops)) {
    reverse.expires = reverse.up() ? expires : reverse.expires;
    return;
  }
  reverse.bring_up(request.origin_sequence, request.hops, neighbor, expires);
  if (reverse.wait_ends > Time{}) {
    reverse.end_discovery();
    reverse.expires = now() + config_.active_route_timeout;
  }
  release(request.origin, Time{});
}

void Agent::answer_or_relay(Request request, std::uint8_t ttl) {
  if (request.destination == self_) {
    sequence_ = (std::max(sequence_, request.destination_sequence) | 1) + 1;
    send_reply({.destination = self_,
                .destination_sequence = sequence_,
                .lifetime = config_.my_route_timeout,
                .request_sent_at = request.sent_at},
               request.origin);
    return;
  }
  Route* known = routes_.find(request.destination);
  if (known != nullptr && known->up() && known->sequence >= request.destination_sequence) {
    known->has_precursors = true;
    routes_.find_or_add(request.origin).has_precursors = true;
    send_reply(
        {.destination = known->destination,
         .destination_sequence = known->sequence,
         .hops = known->hops + 1U,
         .lifetime = std::chrono::duration_cast<std::chrono::seconds>(known->expires - now()),
         .request_sent_at = request.sent_at},
        request.origin);
    return;
  }
  if (ttl > 1) {
    ++request.hops;
    if (known != nullptr) {
      request.destination_sequence = std::max(request.destination_sequence, known->sequence);
    }
    host_.send(message(Payload::holding(request), Request::kSize, NodeId::broadcast, ttl - 1),
               NodeId::broadcast, random_.up_to(config_.jitter));
  }
}

void Agent::send_reply(const Reply& reply, NodeId origin) {
  const Route& reverse = routes_.find_or_add(origin);
  if (reverse.state != RouteState::down) {
    host_.send(message(Payload::holding(reply), Reply::kSize, origin, config_.network_diameter),
               reverse.next_hop, Time{});
  }
}

void Agent::on_reply(const Packet& packet, NodeId neighbor) {
  auto reply = packet.payload.as<Reply>();
  Route& route = routes_.find_or_add(reply.destination);
  if (!route.would_take(reply.destination_sequence, reply.hops)) {
    return;
  }
  route.bring_up(reply.destination_sequence, reply.hops, neighbor, now() + reply.lifetime);
  route.end_discovery();
  if (packet.destination == self_) {
    hop_times_.add(reply.destination, (now() - reply.request_sent_at) / reply.hops);
  }
  release(reply.destination, config_.release_spacing);

  Route* reverse = packet.destination == self_ ? nullptr : routes_.find(packet.destination);
  if (reverse == nullptr || reverse->state == RouteState::down) {
    return;
  }
  route.has_precursors = true;
  if (packet.ttl > 1) {
    ++reply.hops;
    Packet relayed = packet;
    relayed.payload = Payload::holding(reply);
    --relayed.ttl;
    forward(std::move(relayed), *reverse, Time{});
  }
}

}  // namespace tps::aodv
