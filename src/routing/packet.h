#pragma once

#include "tps/metrics/records.h"
#include "tps/routing/payload.h"

namespace tps {

inline constexpr Octets kIpHeader{20};

enum class PacketKind : std::uint8_t { data, routing, arp_request, arp_reply };

struct Packet {
  PacketKind kind = PacketKind::data;
  std::uint8_t ttl = 0;
  std::uint16_t hops = 0;  // travelled so far
  Octets size;             // with the IP header
  NodeId source{};
  NodeId destination{};
  PacketId id;      // of data
  Payload payload;  // of a routing message

  bool is_data() const { return kind == PacketKind::data; }
  void transfer(StateArchive& archive) {
    archive(kind, ttl, hops, size, source, destination, id, payload);
  }
};

}  // namespace tps
