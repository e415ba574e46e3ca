#pragma once

#include <array>

#include "tps/kernel/parameters.h"

namespace tps::wired {

// The most parts and links that a network may expand to, and how deep definitions may nest.
inline constexpr std::uint32_t kMostElements = 300'000;
inline constexpr std::size_t kDeepestNesting = 32;

// A host sends and receives, a router forwards, and a multiplexer forwards to its one output.
enum class Kind : std::uint8_t { host, router, multiplexer };

inline constexpr std::array<std::string_view, 3> kKindNames{"host", "router", "multiplexer"};

std::optional<Kind> kind_named(std::string_view name);

// The keys of one part or link. `prefix` is for the manual.
struct PartKeys {
  PartKeys(Parameters& parameters, const std::string& prefix);

  std::optional<std::string> type;
  std::optional<std::uint32_t> count;
};

std::uint32_t declare_queue(Parameters& parameters, const std::string& prefix);

struct LinkKeys {
  LinkKeys(Parameters& parameters, const std::string& prefix);

  std::optional<std::string> from;
  std::optional<std::string> to;
  BitsPerSecond rate;
  Time delay;
};

}  // namespace tps::wired
