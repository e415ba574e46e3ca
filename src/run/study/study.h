#pragma once

#include <functional>
#include <string>
#include <vector>
#include "tps/run/run.h"
#include "tps/scenario/sweep.h"

namespace tps {

struct StudyRequest {
  NamedFile file;
  std::vector<std::string> overrides;
  Sweep sweep;
  bool dry_run = false;
  bool checks_reuse = false;
  ProtocolRegistry protocols = built_in_protocols();
};

// One run of a study.
struct StudyPoint {
  enum class Failure : std::uint8_t { none, bad_input, other };

  bool failed() const { return failure != Failure::none; }
  bool was_stored() const { return !failed() && events_executed == 0 && events_reused > 0; }
  void transfer(StateArchive& archive);

  std::size_t combination = 0;
  std::int64_t seed = 0;
  Failure failure = Failure::none;
  std::string error;
  std::vector<std::string> warnings;
  Forecast forecast;  // of a dry run, which has none of the rest

  bool exact = false;
  std::uint64_t fingerprint = 0;
  Figures figures;
  DropCounts drops{};
  std::uint64_t events_executed = 0;
  std::uint64_t events_reused = 0;
};

struct Study {
  std::string name;
  Sweep sweep;
  bool dry_run = false;
  std::vector<StudyPoint> points;  // by combination, and then by seed
  Cost wall{};
  ProcessUsage usage;
};

// Runs the points side by side. Finished ones are in the store, so they are not run again. One that
// fails is reported in its place. Throws InputError if none can be loaded. `on_point` is called on
// the thread that finished it.
Study run_study(const StudyRequest& request, const RunContext& context,
                const std::function<void(const StudyPoint&)>& on_point = {});

}  // namespace tps
