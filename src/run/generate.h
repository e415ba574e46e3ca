#pragma once

#include "tps/run/history/past.h"

namespace tps {

// What is in the store after generate().
struct Generated {
  std::optional<StoredNeighborhoods> neighborhoods;  // unless another method was asked for
  std::size_t start_states = 0;
  std::size_t start_state_bytes = 0;
  Cost history_cpu{};  // of this invocation, like the rest
  Cost estimate_cpu{};
  Cost wall{};
  ProcessUsage usage;
};

// Builds and stores every stage before the segments.
Generated generate(const Scenario& scenario, const RunContext& context);

}  // namespace tps
