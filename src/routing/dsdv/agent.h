#pragma once

#include "tps/kernel/random.h"
#include "tps/routing/dsdv/table.h"
#include "tps/routing/protocol.h"

namespace tps::dsdv {

// Destination-Sequenced Distance Vector routing on one node: when updates are sent, when
// neighbours are lost, and what becomes of packets without a route.
class Agent final : public RoutingProtocol {
 public:
  Agent(const Config& config, const RoutingContext& context);

  void start() override;
  void route(Packet packet) override;
  void on_message(const Packet& message, NodeId neighbor) override;
  void on_link_failure(Packet packet, NodeId next_hop) override;
  void transfer(StateArchive& archive) override;

  const Table& table() const { return table_; }

 private:
  void send_full_update();
  void send(Update update);
  void on_trigger();
  void trigger_at(Time due);
  void heard_from(NodeId neighbor);
  void on_neighbor_timeout();
  void lose(NodeId neighbor);
  void hold(Packet packet);
  void release_routable();
  Time now() const { return periodic_timer_.now(); }

  const Config& config_;
  RoutingHost& host_;
  NodeId self_;
  Table table_;
  RandomStream random_;
  Time next_trigger_allowed_{};
  std::vector<Time> lost_at_;    // by node; kNever unless it is a neighbour
  std::vector<Packet> waiting_;  // oldest first
  Timer periodic_timer_;
  // These two may fire early, and then find nothing to do. So they are not state.
  Timer trigger_timer_;
  Timer neighbor_timer_;
  Witness waiting_limit_;
};

}  // namespace tps::dsdv
