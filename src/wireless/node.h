#pragma once

#include "tps/routing/thinning.h"
#include "tps/wireless/link.h"

namespace tps {

// One wireless node: IP forwarding between its routing protocol and its link.
class Node final : public Component, private RoutingHost, private LinkHost {
 public:
  // What all nodes of a network share.
  struct Surroundings {
    Positions& positions;
    const Thinning& thinning;
    VectorPath vector_path;
  };

  Node(const Station& station, const Surroundings& surroundings);

  void start() { routing_->start(); }
  // An absent node sends nothing.
  void originate(PacketId id, NodeId destination, Octets payload);
  std::uint64_t packets_sent() const { return packets_sent_; }
  void learn_address_of(NodeId neighbor) { link_.learn_address_of(neighbor); }
  void substitute(Fidelity fidelity) { link_.substitute(fidelity); }
  void transfer(StateArchive& archive) override { archive(link_, *routing_); }

 private:
  void send(Packet packet, NodeId next_hop, Time delay) override;
  void drop(const Packet& packet, DropReason reason) override { link_.drop(packet, reason); }
  void drop_queued_for(NodeId next_hop) override { link_.drop_queued_for(next_hop); }
  Time end_of_period(Time period) const override;
  void on_packet(const Packet& packet, NodeId neighbor) override;
  void on_link_failure(Packet packet, NodeId next_hop) override;

  const Station& station() const { return link_.station(); }
  bool present() const { return surroundings_.positions.present(station().self, station().now()); }

  std::unique_ptr<RoutingProtocol> routing_;
  const Surroundings& surroundings_;
  std::uint64_t packets_sent_ = 0;
  Link link_;
};

}  // namespace tps
