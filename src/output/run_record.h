#pragma once

#include "tps/run/run.h"

namespace tps {

// What a comparison needs to know of a finished run.
struct RunRecord {
  std::string name;
  int model = kModelVersion;
  bool exact = false;
  std::uint64_t fingerprint = 0;
  std::string scenario_digest;
  std::string truth_address;
  std::string plan_digest;
  Time duration{};
  std::uint32_t rounds = 1;
  Figures figures;
  std::map<std::string, Range> estimate;
  Timeline timeline;
  std::vector<SegmentReport> segments;
  Cost slowest_segment{};
  Cost cold_chain{};
};

// These read a run folder's files, and throw InputError.
RunRecord parse_result(const std::string& text, const Origin& origin);
Timeline parse_timeline(const std::string& text, const Origin& origin);
// Of a run, a study or a comparison, in a format that this version knows.
bool is_result(const std::string& text);

}  // namespace tps
