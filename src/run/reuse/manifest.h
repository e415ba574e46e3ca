#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>
#include "tps/run/reuse/run_inputs.h"

namespace tps {

// A hash of how a segment begins: its start state, its warm-up and its first instant.
enum class SegmentOrigin : std::uint64_t {};
// A hash of how it runs on past its end.
enum class SegmentEnding : std::uint64_t { none = 0 };

// A point up to which a segment is stored.
struct Milestone {
  SegmentOrigin origin{};
  SegmentEnding ending{};
  Time time{};
  Time flows_until{};  // earlier than `time` if they were silenced
  bool has_state = false;
};

// What an entry of checkpoints holds, and what they depend on.
struct Manifest {
  std::string run_name;
  RunInputs inputs;
  std::vector<Milestone> milestones;
  std::map<SegmentOrigin, std::vector<Demand>> demands;
  std::optional<std::size_t> serial_result;  // among the milestones
};

Bytes encode(const Manifest& manifest);
// Throws DamagedData.
Manifest decode_manifest(const Bytes& bytes);

}  // namespace tps
