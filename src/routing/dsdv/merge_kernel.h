#pragma once

#include <cstdint>
#include <span>

#include "tps/kernel/vector_path.h"

namespace tps::dsdv {

inline constexpr std::size_t kMergeBatch = 64;

// Compares up to kMergeBatch offers with a table's routes, both as Rank words. Bit i of the result
// is set if offer i is better than the route, or is infinite where the route is finite. No other
// offer has any effect.
using MergeKernel = std::uint64_t (*)(std::span<const std::uint32_t> offers,
                                      const std::uint32_t* routes);

MergeKernel merge_kernel(VectorPath path);

}  // namespace tps::dsdv
