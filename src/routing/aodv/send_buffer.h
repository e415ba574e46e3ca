#pragma once

#include "tps/routing/aodv/config.h"
#include "tps/routing/protocol.h"

namespace tps::aodv {

// The packets that wait for a route, oldest first. Overdue ones are dropped whenever it is used.
class SendBuffer {
 public:
  SendBuffer(const Config& config, const RoutingContext& context)
      : config_(config),
        host_(context.host),
        limit_(config.buffer_packets, context.testimony, context.self) {}

  bool empty() const { return held_.empty(); }
  void add(Packet packet, Time now);
  std::vector<Packet> take_for(NodeId destination, Time now);
  // In ascending order, each once.
  std::vector<NodeId> destinations() const;

  void transfer(StateArchive& archive) { archive(held_); }

 private:
  struct Held {
    Packet packet;
    Time expires{};

    void transfer(StateArchive& archive) { archive(packet, expires); }
  };

  void drop_overdue(Time now);
  void drop_oldest(DropReason reason);

  const Config& config_;
  RoutingHost& host_;
  Witness limit_;
  std::vector<Held> held_;
};

}  // namespace tps::aodv
