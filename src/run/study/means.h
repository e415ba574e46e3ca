#pragma once

#include <optional>
#include <string>
#include <vector>
#include "tps/metrics/statistics.h"
#include "tps/run/study/study.h"

namespace tps {

// One metric over the seeds in which it is defined.
struct Mean {
  double value = 0;
  std::optional<Range> interval;  // 95%; it takes two runs
  std::size_t runs = 0;
};

// One combination of the swept values.
struct CombinationMeans {
  std::vector<std::string> values;
  std::size_t runs = 0;  // that did not fail
  bool exact = true;
  std::vector<std::optional<Mean>> means;  // for each of all_metrics()
};

std::vector<CombinationMeans> means_of(const Study& study);

}  // namespace tps
