#pragma once

#include "tps/scenario/movement.h"

namespace tps {

// What a movement file says besides the movement.
struct TraceNotes {
  std::string format;   // for people
  std::string reading;  // the choices that were made in reading it, for people
  Time first{};         // the first and the last time that it names
  Time last{};
  std::optional<Time> clock_origin;  // if it has timestamps: the run's time 0, counted from 1970
};

struct Trace {
  Movement movement;
  TraceNotes notes;
};

}  // namespace tps
