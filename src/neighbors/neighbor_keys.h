#pragma once

#include <array>

#include "tps/kernel/parameters.h"
#include "tps/neighbors/search.h"

namespace tps {

enum class SearchMethod : std::uint8_t { automatic, all_pairs, grid, cached, perfect, stored };

inline constexpr std::array<std::string_view, 6> kSearchMethodNames{
    "auto", "all-pairs", "grid", "cached", "perfect", "stored"};

// The [neighbors] table. Nothing in it changes a result.
struct NeighborKeys {
  explicit NeighborKeys(Parameters& parameters);

  // Fills in what was left to "auto", from the movement and the ranges alone.
  SearchTuning tuned_for(const Movement& movement, Ranges ranges, VectorPath vector_path) const;

  SearchMethod method;
  std::optional<Time> epoch;
  std::optional<Metres> cell;
};

}  // namespace tps
