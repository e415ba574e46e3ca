#pragma once

#include <cstdint>
#include <string_view>

#include "tps/store/digest.h"

namespace tps {

// Scrambles 64 bits, one to one (the SplitMix64 finaliser).
constexpr std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// The identity of a component: a hash of its path, so adding one component changes no other.
enum class ComponentId : std::uint64_t { root = 0 };

inline ComponentId child(ComponentId parent, std::string_view name) {
  return ComponentId{Digest().add(parent).add(name).low_bits()};
}

// A node's address: its rank among the scenario's node names.
enum class NodeId : std::uint32_t { broadcast = 0xffff'ffff, none = 0xffff'fffe };

constexpr std::uint32_t index(NodeId node) {
  return static_cast<std::uint32_t>(node);
}

constexpr NodeId node_at(std::size_t position) {
  return NodeId{static_cast<std::uint32_t>(position)};
}

enum class Seed : std::uint64_t {};

}  // namespace tps
