#pragma once

#include <optional>
#include <string>
#include "tps/kernel/state_archive.h"
#include "tps/kernel/time.h"

namespace tps {

// What made a run part from the stored one.
struct Change {
  Time time{};        // from when it can matter
  std::string what;   // such as "link.queue" or "a flow"
  std::string where;  // may be empty

  void transfer(StateArchive& archive) { archive(time, what, where); }
};

// What a run, or a segment of it, took from earlier ones.
struct Reuse {
  std::uint64_t events = 0;
  Time until{};        // of a segment: as far as a checkpoint took it
  std::string source;  // the name of the run that gave most
  std::optional<Change> ended_by;

  // Keeps the earlier change.
  void include(const Reuse& other) {
    source = other.events > events || source.empty() ? other.source : source;
    events += other.events;
    if (other.ended_by && (!ended_by || other.ended_by->time < ended_by->time)) {
      ended_by = other.ended_by;
    }
  }

  void transfer(StateArchive& archive) { archive(events, until, source, ended_by); }
};

}  // namespace tps
