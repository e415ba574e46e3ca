#pragma once

#include "tps/scenario/movement.h"
#include "tps/scenario/text_file.h"

namespace tps {

// Reads positions, setdest commands and on/off switches. Throws InputError.
Movement read_ns2_movement(const NamedFile& file, const Warn& warn);

}  // namespace tps
