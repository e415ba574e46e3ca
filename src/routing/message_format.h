#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tps/routing/packet.h"
#include "tps/routing/wire_bytes.h"

namespace tps {

// How traces refer to nodes, and to NodeId::broadcast.
class NodeLabels {
 public:
  virtual std::string_view name(NodeId node) const = 0;
  virtual std::uint32_t ip_address(NodeId node) const = 0;

 protected:
  ~NodeLabels() = default;
};

// How a protocol's messages appear in traces. As it is, it serves any protocol.
class MessageFormat {
 public:
  virtual ~MessageFormat() = default;

  // In ns-2's format: the packet type, and what ends the line.
  virtual std::string_view trace_type() const { return "message"; }
  virtual std::string trace_tail(const Packet& /*message*/, const NodeLabels& /*labels*/) const {
    return {};
  }

  // In a pcap file, a message is a UDP datagram.
  virtual std::uint16_t udp_port() const { return 255; }
  virtual void write(const Packet& message, const NodeLabels& /*labels*/, WireBytes& body) const {
    for (const Payload::Word word : message.payload.words()) {
      body.word(word);
    }
  }
};

}  // namespace tps
