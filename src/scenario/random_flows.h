#pragma once

#include "tps/scenario/flow.h"

namespace tps {

// Flows between random nodes. More flows change none of the earlier ones.
struct RandomFlows {
  std::uint32_t count = 0;
  Flow pattern;
  Interval start_window;
  bool start_is_given = false;
  Seed seed{};
  Origin origin;

  // Both ends are present when a flow starts, and it stops when one leaves. Where most nodes come
  // and go and no start is given, flows start all over the run. Throws InputError.
  std::vector<Flow> generate(const Movement& movement, Time duration) const;
};

}  // namespace tps
