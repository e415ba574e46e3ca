#pragma once

#include "tps/run/run.h"

namespace tps {

// What a comparison needs to know of a finished run.
struct RunRecord {
  std::string name;
  bool exact = false;
  std::uint64_t fingerprint = 0;
  std::string scenario_digest;
  std::string truth_digest;  // of the scenario's ground truth
  std::string plan_digest;
  Time duration{};
  std::uint32_t rounds = 1;
  Figures figures;
  std::vector<SegmentReport> segments;
  Cost slowest_segment{};
  Cost cold_chain{};
};

}  // namespace tps
