#pragma once

#include "tps/run/context.h"
#include "tps/run/scenario.h"

namespace tps {

// How a run finds its neighbours.
struct NeighborChoice {
  SearchMethod method = SearchMethod::cached;
  Time epoch{};
  Metres cell;

  std::string_view method_name() const {
    return kSearchMethodNames.at(static_cast<std::size_t>(method));
  }
};

// Empty for a wired network.
struct Neighborhoods {
  std::optional<NeighborChoice> choice;
  SearchFactory make_search;
};

struct StoredNeighborhoods {
  NeighborChoice choice;
  bool found = false;  // they were in the store already
  std::int64_t epochs = 0;
  std::uintmax_t bytes_on_disk = 0;
};

// Builds the store's entry if it is missing. Its key holds only the movement, the ranges and the
// epochs, so it serves any traffic, protocol and seed.
StoredNeighborhoods store_neighborhoods(const Scenario& scenario, const RunContext& context);

// Settles "auto", and builds or opens what the method needs.
Neighborhoods prepare_neighborhoods(const Scenario& scenario, const RunContext& context);

}  // namespace tps
