#pragma once

#include <atomic>

#include <optional>
#include "tps/kernel/stage_store.h"
#include "tps/kernel/time.h"
#include "tps/run/workers/team.h"

namespace tps {

// Told how far a stage has come, from 0 to 1. It may be called from any thread.
using Progress = std::function<void(std::string_view stage, double share)>;

// How a run records itself and draws on earlier ones, if there is a store.
struct ReusePolicy {
  bool enabled = true;
  // What checkpoints may cost, beyond their share of the run.
  Cost checkpoint_allowance = std::chrono::milliseconds(20);
  // The size of a wired journal's blocks; by default it follows from the network.
  std::optional<double> events_per_block;
};

// What the stages of a run work with. None of it changes a result.
struct RunContext {
  Team& team;
  const StageStore& store;
  Progress progress;  // may be empty
  ReusePolicy reuse;
  const std::atomic<bool>* stop_requested = nullptr;

  bool reuses() const { return reuse.enabled && store.exists(); }
  // For one task that does a whole run by itself.
  RunContext with_team(Team& own) const {
    own.work_for(team);
    return {own, store, {}, reuse, stop_requested};
  }
};

// Sums up the simulated time that this rank's tasks have covered in one stage.
class ProgressMeter {
 public:
  // Reports nothing.
  ProgressMeter() = default;
  ProgressMeter(const RunContext& context, std::string stage, double simulated_seconds)
      : progress_(context.progress),
        team_(&context.team),
        stop_requested_(context.stop_requested),
        stage_(std::move(stage)),
        own_seconds_(simulated_seconds / context.team.ranks()) {}

  // Throws Interrupted if the user has asked for that, or another task has failed.
  void advance(Time covered) {
    if ((stop_requested_ != nullptr && *stop_requested_) ||
        (team_ != nullptr && team_->has_failed())) {
      throw Interrupted();
    }
    if (progress_) {
      progress_(stage_, std::min(1.0, (done_seconds_ += to_seconds(covered)) / own_seconds_));
    }
  }

 private:
  Progress progress_;
  const Team* team_ = nullptr;
  const std::atomic<bool>* stop_requested_ = nullptr;
  std::string stage_;
  double own_seconds_ = 1;
  std::atomic<double> done_seconds_ = 0;
};

}  // namespace tps
