#pragma once

#include "tps/wireless/frame.h"

namespace tps {

// The ARP cache, and the one packet held for each neighbour that is not in it. Nothing expires.
class ArpTable {
 public:
  // What holding a packet led to.
  struct Holding {
    std::optional<Packet> displaced;
    bool gave_up = false;  // then the new packet was not taken, and no request is due
  };

  bool knows(NodeId neighbor) const;
  Holding hold(const Outgoing& outgoing, std::uint32_t most_requests);
  // Returns the packet that was held for this neighbour.
  std::optional<Packet> learn(NodeId neighbor);

  void transfer(StateArchive& archive) { archive(known_, unresolved_); }

 private:
  struct Unresolved {
    Outgoing held;
    std::uint32_t requests = 0;

    NodeId neighbor() const { return held.next_hop; }
    void transfer(StateArchive& archive) { archive(held, requests); }
  };

  std::vector<NodeId> known_;  // ascending
  std::vector<Unresolved> unresolved_;
};

}  // namespace tps
