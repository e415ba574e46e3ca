#pragma once

#include <map>

#include "tps/kernel/component.h"
#include "tps/kernel/ids.h"
#include "tps/kernel/time.h"

namespace tps {

// The top-level components of a simulation. Each transfers the components inside it.
using ComponentIndex = std::map<ComponentId, Component*>;

// The state of a simulation between two instants.
class Snapshot {
 public:
  // Throws DamagedData unless `bytes` came from bytes().
  explicit Snapshot(Bytes bytes);
  Snapshot(Time now, const ComponentIndex& components);

  Time time() const { return time_; }
  const Bytes& bytes() const { return bytes_; }

  // The components must be new, with a clock that stands at time(). Throws DamagedData if they are
  // not the ones that were saved.
  void restore(const ComponentIndex& components) const;

 private:
  Bytes bytes_;
  Time time_;
};

}  // namespace tps
