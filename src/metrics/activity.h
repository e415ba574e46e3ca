#pragma once

#include <cstdint>

namespace tps {

// A few counts of what happened in a span of time, whenever the packets concerned were born.
struct Activity {
  std::uint64_t sent = 0;
  std::uint64_t delivered = 0;
  std::uint64_t routing_packets = 0;
  std::uint64_t routing_bytes = 0;
  std::uint64_t frames_sent = 0;

  bool operator==(const Activity&) const = default;
  Activity operator+(const Activity& other) const {
    return {sent + other.sent, delivered + other.delivered, routing_packets + other.routing_packets,
            routing_bytes + other.routing_bytes, frames_sent + other.frames_sent};
  }
  Activity operator-(const Activity& other) const {
    return {sent - other.sent, delivered - other.delivered, routing_packets - other.routing_packets,
            routing_bytes - other.routing_bytes, frames_sent - other.frames_sent};
  }
};

}  // namespace tps
