#pragma once

#include <array>
#include <compare>
#include <string_view>

#include "tps/kernel/ids.h"
#include "tps/kernel/units.h"

namespace tps {

// Stored by number: add new reasons at the end.
enum class DropReason : std::uint8_t {
  no_route,
  route_buffer_full,
  route_buffer_timeout,
  ttl,
  loop,
  link_failure,
  queue_full,
  arp,
  absent,
  seam,
};

inline constexpr std::array<std::string_view, 10> kDropReasonNames{"no_route",
                                                                   "route_buffer_full",
                                                                   "route_buffer_timeout",
                                                                   "ttl",
                                                                   "loop",
                                                                   "link_failure",
                                                                   "queue_full",
                                                                   "arp",
                                                                   "absent",
                                                                   "seam"};

using DropCounts = std::array<std::uint64_t, kDropReasonNames.size()>;

// The birth time tells apart namesakes that a history with other traffic has left behind.
struct PacketId {
  ComponentId flow{};
  std::uint64_t sequence = 0;
  Time born{};

  auto operator<=>(const PacketId&) const = default;
  std::uint64_t hash() const { return mix(static_cast<std::uint64_t>(flow) + sequence); }
};

enum class RecordKind : std::uint8_t { send, frame, delivery, duplicate, drop };

// The type of every frame on a wired link. Wireless frames have lower ones.
inline constexpr std::uint8_t kWiredFrame = 255;

// One thing that an observer of the network would see. A run's fingerprint is the sum of the hashes
// of its records, so the fingerprints of stretches add up to that of the whole.
struct Record {
  Time time{};
  RecordKind kind{};
  NodeId node{};
  std::uint64_t subject = 0;  // a packet's hash; for a frame, its receiver and type
  std::uint32_t detail = 0;   // size of a send or frame, hops of a delivery, or a DropReason

  auto operator<=>(const Record&) const = default;
  std::uint64_t hash() const {
    const std::uint64_t when = static_cast<std::uint64_t>(time.count()) * 8 + std::uint64_t(kind);
    return mix(mix(when) + mix(subject) * 3 + ((std::uint64_t{index(node)} << 32) | detail));
  }
};

// How a data packet ended: its first delivery, or the drop of its last copy.
struct Fate {
  PacketId packet;
  Record record;
  Octets payload;
  std::uint32_t station = 0;  // that dropped it

  bool delivered() const { return record.kind == RecordKind::delivery; }
};

}  // namespace tps
