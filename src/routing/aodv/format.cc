#include "tps/routing/aodv/format.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "tps/routing/aodv/messages.h"

namespace tps::aodv {

namespace {

enum WireType : std::uint8_t { kRreq = 1, kRrep, kRerr };
constexpr std::uint8_t kUnknownSequenceFlag = 0x08;

std::vector<Unreachable> list_in(const Packet& error) {
  std::vector<Unreachable> list;
  for_each_unreachable(error.payload, [&](Unreachable listed) { list.push_back(listed); });
  return list;
}

}  // namespace

std::string Format::trace_tail(const Packet& message, const NodeLabels& labels) const {
  const auto type = message.payload.as<MessageType>();
  if (type == MessageType::request) {
    const auto request = message.payload.as<Request>();
    return fmt::format("[0x2 {} {} [{} {}] [{} {}]] (REQUEST)", request.hops, request.id,
                       labels.name(request.destination), request.destination_sequence,
                       labels.name(request.origin), request.origin_sequence);
  }
  if (type == MessageType::reply) {
    const auto reply = message.payload.as<Reply>();
    return fmt::format("[0x4 {} [{} {}] {:.6f}] (REPLY)", reply.hops,
                       labels.name(reply.destination), reply.destination_sequence,
                       to_seconds(reply.lifetime));
  }
  const std::vector<Unreachable> list = list_in(message);
  return fmt::format("[0x8 {} [{} {}] 0.000000] (ERROR)", list.size(),
                     labels.name(list.at(0).destination),
                     list.size() > 1 ? labels.name(list[1].destination) : "0");
}

// The RFC counts hops from 0, and ns-2 from 1.
void Format::write(const Packet& message, const NodeLabels& labels, WireBytes& body) const {
  const auto type = message.payload.as<MessageType>();
  if (type == MessageType::request) {
    const auto request = message.payload.as<Request>();
    body.octet(kRreq).octet(request.destination_sequence == 0 ? kUnknownSequenceFlag : 0);
    body.octet(0).octet(request.hops - 1).word(request.id);
    body.word(labels.ip_address(request.destination)).word(request.destination_sequence);
    body.word(labels.ip_address(request.origin)).word(request.origin_sequence);
  } else if (type == MessageType::reply) {
    const auto reply = message.payload.as<Reply>();
    body.octet(kRrep).short_word(0).octet(reply.hops - 1);
    body.word(labels.ip_address(reply.destination)).word(reply.destination_sequence);
    body.word(labels.ip_address(message.destination));
    body.word(std::max(reply.lifetime, Time{}) / std::chrono::milliseconds(1));
  } else {
    constexpr std::size_t kMostListed = 255;
    std::vector<Unreachable> list = list_in(message);
    list.resize(std::min(list.size(), kMostListed));
    body.octet(kRerr).short_word(0).octet(list.size());
    for (const auto& [destination, sequence] : list) {
      body.word(labels.ip_address(destination)).word(sequence);
    }
  }
}

}  // namespace tps::aodv
