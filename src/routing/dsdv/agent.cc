#include "tps/routing/dsdv/agent.h"

#include <algorithm>

namespace tps::dsdv {
namespace {

constexpr Octets kEntrySize{12};

enum Port : std::uint8_t { kNeighborPort, kPeriodicPort, kTriggerPort };

}  // namespace

Agent::Agent(const Config& config, const RoutingContext& context)
    : config_(config),
      host_(context.host),
      self_(context.self),
      table_(config, context.self, context.node_count, context.vector_path),
      random_(context.seed, context.id, "update times"),
      lost_at_(context.node_count, kNever),
      periodic_timer_(context.scheduler, {context.id, kPeriodicPort},
                      call<&Agent::send_full_update>(this)),
      trigger_timer_(context.scheduler, {context.id, kTriggerPort}, call<&Agent::on_trigger>(this)),
      neighbor_timer_(context.scheduler, {context.id, kNeighborPort},
                      call<&Agent::on_neighbor_timeout>(this)),
      waiting_limit_(config.waiting_packets, context.testimony, context.self) {}

void Agent::start() {
  periodic_timer_.arm_at(host_.end_of_period(random_.up_to(config_.first_update_within)));
}

void Agent::send_full_update() {
  send(table_.make_full_update(now()));
  periodic_timer_.arm_at(
      host_.end_of_period(random_.between(config_.period * 3 / 4, config_.period)));
}

void Agent::send(Update update) {
  if (update.listed == 0) {
    return;
  }
  next_trigger_allowed_ = now() + config_.least_gap;
  host_.send({.kind = PacketKind::routing,
              .ttl = 1,
              .size = kIpHeader + kEntrySize * update.listed,
              .source = self_,
              .destination = NodeId::broadcast,
              .payload = std::move(update.offers)},
             NodeId::broadcast, random_.up_to(config_.jitter));
}

void Agent::on_trigger() {
  if (now() < next_trigger_allowed_) {
    trigger_at(now());
    return;
  }
  const auto [fired, next] = table_.take_triggers(now());
  if (fired && table_.changes_are_many(now())) {
    send_full_update();
  } else if (fired) {
    send(table_.make_incremental_update(now()));
  }
  trigger_at(next);
}

void Agent::trigger_at(Time due) {
  trigger_timer_.arm_no_later_than(std::max({due, now(), next_trigger_allowed_}));
}

void Agent::on_message(const Packet& message, NodeId neighbor) {
  const std::span<const std::uint32_t> offers = message.payload.words();
  trigger_at(table_.merge(offers, neighbor, now()));
  if (!table_.rank(neighbor).known()) {
    table_.add_unadvertised(neighbor, 1);
  }
  heard_from(neighbor);
  if (Rank(offers[index(self_)]).metric() == kInfinity) {
    send_full_update();
  }
  if (!waiting_.empty()) {
    release_routable();
  }
}

void Agent::heard_from(NodeId neighbor) {
  lost_at_[index(neighbor)] = host_.end_of_period(config_.neighbor_timeout);
  neighbor_timer_.arm_no_later_than(lost_at_[index(neighbor)]);
}

void Agent::on_neighbor_timeout() {
  const auto first = std::ranges::min_element(lost_at_);
  if (*first > now()) {
    neighbor_timer_.arm_at(*first);
    return;
  }
  lose(node_at(first - lost_at_.begin()));
  neighbor_timer_.arm_at(std::ranges::min(lost_at_));
}

void Agent::lose(NodeId neighbor) {
  lost_at_[index(neighbor)] = kNever;
  if (table_.break_routes_via(neighbor, now())) {
    trigger_at(now());
  }
}

void Agent::route(Packet packet) {
  const NodeId destination = packet.destination;
  if (table_.rank(destination).finite()) {
    host_.send(std::move(packet), table_.next_hop(destination), Time{});
    return;
  }
  if (!table_.rank(destination).known()) {
    table_.add_unadvertised(destination, kInfinity);
  }
  hold(std::move(packet));
}

void Agent::hold(Packet packet) {
  const NodeId destination = packet.destination;
  waiting_.push_back(std::move(packet));
  if (waiting_limit_.exceeded_by(std::ranges::count(waiting_, destination, &Packet::destination))) {
    const auto oldest = std::ranges::find(waiting_, destination, &Packet::destination);
    host_.drop(*oldest, DropReason::route_buffer_full);
    waiting_.erase(oldest);
  }
}

void Agent::release_routable() {
  const auto routable = [&](const Packet& packet) {
    return table_.rank(packet.destination).finite();
  };
  if (std::ranges::any_of(waiting_, routable)) {
    for (Packet& packet : std::exchange(waiting_, {})) {
      route(std::move(packet));
    }
  }
}

void Agent::on_link_failure(Packet packet, NodeId next_hop) {
  if (!config_.link_feedback) {
    host_.drop(packet, DropReason::link_failure);
    return;
  }
  lose(next_hop);
  route(std::move(packet));
}

void Agent::transfer(StateArchive& archive) {
  archive(table_, random_, next_trigger_allowed_, lost_at_, waiting_, periodic_timer_);
  if (archive.loading()) {
    trigger_at(table_.next_trigger());
    neighbor_timer_.arm_at(std::ranges::min(lost_at_));
  }
}

}  // namespace tps::dsdv
