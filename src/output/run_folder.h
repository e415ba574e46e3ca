#pragma once

#include "tps/output/run_record.h"

namespace tps {

// A folder with a run's result.json, and the scenario.toml that repeats it. Reading throws
// InputError.
class RunFolder {
 public:
  explicit RunFolder(std::filesystem::path path) : path_(std::move(path)) {}

  // Call before the run. Throws InputError unless the folder is new, empty, or another run's.
  void require_writable() const;
  // Replaces those two files, each whole or not at all, and touches no other.
  void write(const Scenario& scenario, const RunResult& result) const;

  RunRecord read_record() const;
  // Also throws if the input files are no longer those of the run.
  Scenario read_scenario() const;

 private:
  // The folder itself, or else the nearest one above it that exists.
  std::filesystem::path existing_folder() const;

  std::filesystem::path path_;
};

}  // namespace tps
