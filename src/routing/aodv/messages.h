#pragma once

#include "tps/routing/packet.h"

namespace tps::aodv {

// The first word of every message.
enum class MessageType : std::uint32_t { request, reply, error };

using Sequence = std::uint32_t;

// RREQ.
struct Request {
  MessageType type = MessageType::request;
  std::uint32_t id = 0;
  NodeId origin{};
  Sequence origin_sequence = 0;
  NodeId destination{};
  Sequence destination_sequence = 0;
  std::uint64_t hops = 1;
  Time sent_at{};

  static constexpr Octets kSize{48};
};

// RREP. Its packet is addressed to the request's origin.
struct Reply {
  MessageType type = MessageType::reply;
  NodeId destination{};
  Sequence destination_sequence = 0;
  std::uint32_t hops = 1;
  Time lifetime{};
  Time request_sent_at{};

  static constexpr Octets kSize{44};
};

// RERR: its type, and then these pairs.
struct Unreachable {
  NodeId destination{};
  Sequence sequence = 0;
};

inline Octets error_size(std::size_t destinations) {
  return {24 + 8 * static_cast<std::uint32_t>(destinations)};
}

inline Payload error_payload(std::span<const Unreachable> list) {
  Payload payload(1 + 2 * list.size());
  auto word = payload.writable_words().begin();
  *word++ = static_cast<Payload::Word>(MessageType::error);
  for (const auto& [destination, sequence] : list) {
    *word++ = index(destination);
    *word++ = sequence;
  }
  return payload;
}

template <class Visit>
void for_each_unreachable(const Payload& error, const Visit& visit) {
  const auto words = error.words();
  for (std::size_t at = 1; at + 1 < words.size(); at += 2) {
    visit(Unreachable{node_at(words[at]), words[at + 1]});
  }
}

}  // namespace tps::aodv
