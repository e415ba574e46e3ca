#pragma once

#include <cstdint>
#include <span>

#include "tps/kernel/vector_path.h"

namespace tps::dsdv {

// A kernel may write this many elements past the last one that counts.
inline constexpr std::size_t kKernelPadding = 64;

// Compares an update with a table, both as Rank words by destination. Writes, in ascending order,
// the destinations whose offer is better than the table's route, or is infinite where that route is
// finite. No other offer has any effect. Returns their number.
using MergeKernel = std::size_t (*)(std::span<const std::uint32_t> offers,
                                    const std::uint32_t* table, std::uint32_t* destinations);

MergeKernel merge_kernel(VectorPath path);

}  // namespace tps::dsdv
