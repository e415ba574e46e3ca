#pragma once

#include "tps/run/run.h"

namespace tps {

// A result with reused events is not the one that computing them gives.
class WrongReuse : public TeamError {
 public:
  using TeamError::TeamError;
};

// Computes the run again without the store, and marks it as checked. Throws WrongReuse, which names
// the first difference.
void check_reuse(const Scenario& scenario, const RunContext& context, RunResult& result);

}  // namespace tps
