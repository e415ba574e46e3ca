#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/random_waypoint.h"
#include "tps/scenario/text_file.h"

namespace tps {

// The [mobility] table. Both steps throw InputError.
class MobilityKeys {
 public:
  MobilityKeys(Parameters& parameters, Seed seed, const Warn& warn);

  Movement load(Time duration, const Warn& warn) const;

 private:
  std::optional<NamedFile> file_;
  RandomWaypoint model_;
  bool has_model_;
  Origin model_origin_;
};

}  // namespace tps
