#pragma once

#include <cstddef>

namespace tps {

inline constexpr std::size_t kCacheLine = 64;

// Asks for memory that will soon be used. In a large network every node is out of the cache by the
// time a flood reaches it, and misses that are started together take no longer than one.
inline void prefetch(const void* begin, std::size_t bytes = 1) {
  for (std::size_t offset = 0; offset < bytes; offset += kCacheLine) {
    __builtin_prefetch(static_cast<const char*>(begin) + offset);
  }
}

}  // namespace tps
