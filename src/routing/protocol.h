#pragma once

#include <memory>
#include <string>

#include "tps/kernel/component.h"
#include "tps/kernel/prefetch.h"
#include "tps/kernel/scheduler.h"
#include "tps/kernel/vector_path.h"
#include "tps/kernel/witness.h"
#include "tps/routing/message_format.h"
#include "tps/routing/packet.h"

namespace tps {

// What a node offers its routing protocol.
class RoutingHost {
 public:
  // Hands a packet to the link after `delay`. The next hop may be NodeId::broadcast. Without a
  // delay, this can call on_link_failure() before it returns.
  virtual void send(Packet packet, NodeId next_hop, Time delay) = 0;
  // Every data packet that the protocol is given must be sent or dropped, or stay in its state.
  virtual void drop(const Packet& packet, DropReason reason) = 0;
  // Drops what waits in the interface queue for this neighbour.
  virtual void drop_queued_for(NodeId next_hop) = 0;
  // A hint that send() is likely to follow. Not virtual, or the call itself would miss the cache.
  void expect_send() const {
    constexpr std::size_t kAboutOneNode = 768;
    prefetch(this, kAboutOneNode);
  }
  // When a periodic timer that is set now should fire. Thinned history stretches the period.
  virtual Time end_of_period(Time period) const = 0;

 protected:
  ~RoutingHost() = default;
};

// All that one node's protocol may reach.
struct RoutingContext {
  RoutingHost& host;
  Scheduler& scheduler;
  Testimony& testimony;
  NodeId self;
  std::uint32_t node_count;
  ComponentId id;  // for its timers and random streams
  Seed seed;
  VectorPath vector_path;
};

// One node's routing. The node has already taken the packets that are addressed to it, lowered the
// TTL of the others, and dropped those that ran out of it or came back to their source.
class RoutingProtocol : public Component {
 public:
  // The network starts with empty tables. Not called when it goes on from a snapshot.
  virtual void start() = 0;
  // A data packet of this node's, or one in transit.
  virtual void route(Packet packet) = 0;
  virtual void on_message(const Packet& message, NodeId neighbor) = 0;
  // The link gave up on a data packet.
  virtual void on_link_failure(Packet packet, NodeId next_hop) = 0;
};

// A protocol with its parameters. It outlives what it creates, and is shared between threads.
class ProtocolFactory {
 public:
  virtual ~ProtocolFactory() = default;

  // The build sets this for a protocol from outside the tree, which kModelVersion does not cover.
  // It is part of the store's keys, so nothing is reused once the code has changed.
  std::string code_hash;

  virtual std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const = 0;
  virtual std::uint8_t data_ttl() const = 0;
  // How long a network that starts empty takes to behave like one that has always run.
  virtual Time memory() const = 0;
  // How long a packet may wait while its route is looked for. 0 if routes come unasked.
  virtual Time longest_discovery() const { return Time{}; }
  // The memory that the tables of all nodes take from the start.
  virtual double table_bytes(std::uint32_t /*node_count*/) const { return 0; }

  virtual std::unique_ptr<MessageFormat> message_format() const {
    return std::make_unique<MessageFormat>();
  }
};

}  // namespace tps
