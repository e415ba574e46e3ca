#pragma once

#include "tps/kernel/random.h"
#include "tps/routing/aodv/hop_times.h"
#include "tps/routing/aodv/route_table.h"
#include "tps/routing/aodv/seen_requests.h"
#include "tps/routing/aodv/send_buffer.h"

namespace tps::aodv {

// Ad hoc On-Demand Distance Vector routing on one node. The link layer reports breaks, so there
// are no hello messages.
class alignas(64) Agent final : public RoutingProtocol {
 public:
  Agent(const Config& config, const RoutingContext& context);

  void start() override {}
  void route(Packet packet) override;
  void on_message(const Packet& message, NodeId neighbor) override;
  void on_link_failure(Packet packet, NodeId next_hop) override;
  void transfer(StateArchive& archive) override;

 private:
  // Forwarding, in agent.cc.
  void forward(Packet packet, Route& route, Time delay);
  void hold(Packet packet);
  void release(NodeId destination, Time spacing);
  void on_sweep();
  void arm_sweep();
  Packet message(Payload payload, Octets size, NodeId destination, std::uint8_t ttl) const;
  Time now() const { return clock_.now(); }

  // Route discovery, in discovery.cc.
  void try_request(Route& route);
  void on_request(const Packet& packet, NodeId neighbor);
  void learn_reverse_route(Route& reverse, const Request& request, NodeId neighbor);
  void answer_or_relay(Request request, std::uint8_t ttl);
  void send_reply(const Reply& reply, NodeId origin);
  void on_reply(const Packet& packet, NodeId neighbor);

  // Route maintenance, in maintenance.cc.
  void repair(Route& route, Packet packet);
  void break_link(NodeId neighbor);
  void on_error(const Packet& packet, NodeId neighbor);
  void send_error(std::span<const Unreachable> list, Time delay);

  // What a flood needs comes first, and shares cache lines.
  const Scheduler& clock_;
  NodeId self_;
  Sequence sequence_ = 2;
  SeenRequests seen_;
  RouteTable routes_;
  const Config& config_;
  RoutingHost& host_;
  RandomStream random_;
  SendBuffer buffer_;
  HopTimes hop_times_;
  std::uint32_t requests_sent_ = 0;
  Timer sweep_timer_;  // runs only while packets wait
};

}  // namespace tps::aodv
