#pragma once

#include "tps/kernel/state_archive.h"

namespace tps {

// A part of a simulation that has state. Its timers point at it, so it never moves.
class Component {
 public:
  Component() = default;
  Component(const Component&) = delete;
  Component& operator=(const Component&) = delete;
  virtual ~Component() = default;

  // Saves all state, or loads it into a newly constructed component. State is what the future
  // depends on: tables, queues, timers and random counters, but not parameters, inputs, caches or
  // statistics. Saving changes no behaviour, and equal states give equal bytes.
  virtual void transfer(StateArchive& archive) = 0;
};

}  // namespace tps
