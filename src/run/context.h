#pragma once

#include <atomic>

#include "tps/kernel/stage_store.h"
#include "tps/kernel/time.h"
#include "tps/run/team.h"

namespace tps {

// Told how far a stage has come, from 0 to 1. It may be called from any thread.
using Progress = std::function<void(std::string_view stage, double share)>;

// What the stages of a run work with. None of it changes a result.
struct RunContext {
  Team& team;
  const StageStore& store;
  Progress progress;  // may be empty
};

// Sums up the simulated time that this rank's tasks have covered in one stage.
class ProgressMeter {
 public:
  // Reports nothing.
  ProgressMeter() = default;
  ProgressMeter(const RunContext& context, std::string stage, double simulated_seconds)
      : progress_(context.progress),
        stage_(std::move(stage)),
        own_seconds_(simulated_seconds / context.team.ranks()) {}

  void advance(Time covered) {
    if (progress_) {
      progress_(stage_, std::min(1.0, (done_seconds_ += to_seconds(covered)) / own_seconds_));
    }
  }

 private:
  Progress progress_;
  std::string stage_;
  double own_seconds_ = 1;
  std::atomic<double> done_seconds_ = 0;
};

}  // namespace tps
