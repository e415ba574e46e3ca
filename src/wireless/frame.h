#pragma once

#include "tps/routing/packet.h"

namespace tps {

// A packet on its way down, and the neighbour that it is for.
struct Outgoing {
  Packet packet;
  NodeId next_hop{};

  void transfer(StateArchive& archive) { archive(packet, next_hop); }
};

enum class FrameType : std::uint8_t {
  rts,
  cts,
  data,
  ack,
  broadcast,
  // Of the abstract link.
  whole_exchange,
  futile_rts,
};

inline constexpr std::array<std::string_view, 7> kFrameTypeNames{
    "an RTS",         "a CTS", "a data frame", "an ACK", "a broadcast", "an abstract exchange",
    "an abstract RTS"};

struct Frame {
  FrameType type{};
  NodeId receiver{};
  Octets size;
  std::uint32_t sequence = 0;
  Time air_time{};
  Time duration{};  // the field that sets the NAV of those who overhear it
  Packet packet;

  bool carries_packet() const {
    return type == FrameType::data || type == FrameType::broadcast ||
           type == FrameType::whole_exchange;
  }
  bool is_routing_broadcast() const {
    return type == FrameType::broadcast && packet.kind == PacketKind::routing;
  }
  void transfer(StateArchive& archive) {
    archive(type, receiver, size, sequence, air_time, duration, packet);
  }
};

}  // namespace tps
