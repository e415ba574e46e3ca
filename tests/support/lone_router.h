#pragma once

#include "tps/routing/registry.h"

namespace tps::test {

// One node's routing protocol, with the test in the place of the link and the rest of the network.
class LoneRouter final : public RoutingHost {
 public:
  struct Sent {
    Time time;  // after its delay
    Packet packet;
    NodeId next_hop;
  };

  LoneRouter(const std::string& protocol, std::uint32_t node_count, Settings settings = {}) {
    Parameters parameters(std::move(settings));
    factory_ = built_in_protocols().at(protocol)(parameters);
    agent_ = factory_->create({*this, scheduler_, testimony_, NodeId{0}, node_count,
                               ComponentId::root, Seed{1}, VectorPath::widest});
  }

  RoutingProtocol& agent() { return *agent_; }
  void run_until(double seconds) { scheduler_.run_until(from_seconds(seconds)); }
  std::vector<Sent> take_sent() { return std::exchange(sent_, {}); }
  std::vector<DropReason> take_drops() { return std::exchange(drops_, {}); }
  const std::vector<NodeId>& purged() const { return purged_; }

  static Packet data(std::uint32_t from, std::uint32_t to, std::uint16_t hops = 0,
                     std::uint64_t sequence = 0) {
    return {.ttl = 30,
            .hops = hops,
            .source = node_at(from),
            .destination = node_at(to),
            .id = {.sequence = sequence}};
  }

  void send(Packet packet, NodeId next_hop, Time delay) override {
    sent_.push_back({scheduler_.now() + delay, std::move(packet), next_hop});
  }
  void drop(const Packet& /*packet*/, DropReason reason) override { drops_.push_back(reason); }
  void drop_queued_for(NodeId next_hop) override { purged_.push_back(next_hop); }
  Time end_of_period(Time period) const override { return scheduler_.now() + period; }

 private:
  Scheduler scheduler_;
  Testimony testimony_{scheduler_};
  std::unique_ptr<ProtocolFactory> factory_;
  std::unique_ptr<RoutingProtocol> agent_;
  std::vector<Sent> sent_;
  std::vector<DropReason> drops_;
  std::vector<NodeId> purged_;
};

}  // namespace tps::test
