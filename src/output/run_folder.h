#pragma once

#include "tps/output/run_record.h"
#include "tps/run/study/study.h"

namespace tps {

// A folder with the results of a run or of a study. Reading throws InputError.
class RunFolder {
 public:
  explicit RunFolder(std::filesystem::path path) : path_(std::move(path)) {}

  // Call before the run. Throws InputError unless the folder is new, empty, or another run's.
  void require_writable() const;
  // These replace earlier results only once all files are written, and touch no file of the user's.
  void write(const Scenario& scenario, const RunResult& result) const;
  void write(const Study& study) const;

  RunRecord read_record() const;
  // Also throws if the input files are no longer those of the run, or the model is another.
  Scenario read_scenario(const StageStore& store) const;

 private:
  std::filesystem::path path_;
};

}  // namespace tps
