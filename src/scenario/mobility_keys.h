#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/load_trace.h"
#include "tps/scenario/random_waypoint.h"

namespace tps {

// The [mobility] table. Every step throws InputError.
class MobilityKeys {
 public:
  MobilityKeys(Parameters& parameters, Seed seed, const Warn& warn);

  bool has_file() const { return file_.has_value(); }
  // With a file, and without one.
  Trace read(const StageStore& store, const Warn& warn) const;
  Movement generate(Time duration) const;

 private:
  std::optional<MovementFile> file_;
  RandomWaypoint model_;
  bool has_model_;
  Origin model_origin_;
};

}  // namespace tps
