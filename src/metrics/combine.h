#pragma once

#include <algorithm>
#include <functional>
#include "tps/metrics/records.h"

namespace tps {

// The two ways in which counts combine, so that a type lists its fields once for both.
struct AddTo {
  void operator()(auto& total, const auto& part) const { total += part; }
  void operator()(DropCounts& total, const DropCounts& part) const {
    std::ranges::transform(total, part, total.begin(), std::plus());
  }
};

struct TakeFrom {
  void operator()(auto& total, const auto& part) const { total -= part; }
  void operator()(DropCounts& total, const DropCounts& part) const {
    std::ranges::transform(total, part, total.begin(), std::minus());
  }
};

}  // namespace tps
