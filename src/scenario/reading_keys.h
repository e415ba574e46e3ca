#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/formats/options.h"

namespace tps {

// These declare the keys that say how to read mobility.file or traffic.file. Without the file they
// leave the resolved scenario. Both throw InputError.
std::optional<MovementFile> declare_movement_reading(Parameters& parameters,
                                                     const std::optional<NamedFile>& file,
                                                     const Warn& warn);
std::optional<TrafficFile> declare_traffic_reading(Parameters& parameters,
                                                   const std::optional<NamedFile>& file,
                                                   const Warn& warn);

}  // namespace tps
