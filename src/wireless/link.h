#pragma once

#include "tps/kernel/delay_line.h"
#include "tps/wireless/arp.h"
#include "tps/wireless/interface_queue.h"
#include "tps/wireless/mac.h"

namespace tps {

// The node, as its link sees it.
class LinkHost {
 public:
  virtual void on_packet(const Packet& packet, NodeId neighbor) = 0;
  // For data packets only.
  virtual void on_link_failure(Packet packet, NodeId next_hop) = 0;

 protected:
  ~LinkHost() = default;
};

// Everything below routing on one node: ARP, the interface queue, and the MAC in either form.
// A hop's link-layer delay, down and up, is all spent on the way down, which saves an event for
// every reception.
class Link final : private FrameListener, private MacHost {
 public:
  Link(const Station& station, LinkHost& host);

  const Station& station() const { return station_; }
  void send(Outgoing outgoing, Time delay);
  void drop(const Packet& packet, DropReason reason);
  void drop_queued_for(NodeId next_hop);
  // Only before anything has been sent.
  void learn_address_of(NodeId neighbor) { arp_.learn(neighbor); }
  void substitute(Fidelity fidelity) { mac_.substitute(fidelity); }
  void transfer(StateArchive& archive);

 private:
  struct LastReceived {
    NodeId sender{};
    std::uint32_t sequence = 0;
  };

  void on_frame(const Frame& frame, NodeId sender) override;
  void on_frame_sent(const Frame& frame, bool received) override;
  Mac& active_mac() override { return mac_.active(); }
  void on_unicast(const Frame& frame, NodeId sender) override;
  void on_packet_done(Outgoing outgoing, bool given_up) override;

  std::unique_ptr<Mac> make_mac(Fidelity fidelity);
  void resolve(Outgoing outgoing);
  void send_arp(PacketKind kind, NodeId target);
  void on_arp(const Packet& packet, NodeId neighbor);
  void hand_up(const Packet& packet, NodeId neighbor);
  void fail(Packet packet, NodeId next_hop);
  void on_postponed() { resolve(postponed_.take()); }
  void on_access() { active_mac().on_access(); }
  void enqueue();
  Time arp_delay() const;

  Station station_;
  LinkHost& host_;
  Backoff backoff_;
  Transmitter transmitter_;
  Slot<Mac> mac_;
  InterfaceQueue queue_;
  DelayLine<Outgoing> down_;
  DelayLine<Outgoing> postponed_;  // unicasts, before ARP
  ArpTable arp_;
  std::vector<LastReceived> last_received_;  // by ascending sender
};

}  // namespace tps
