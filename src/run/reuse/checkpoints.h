#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "tps/run/context.h"
#include "tps/run/reuse/manifest.h"
#include "tps/run/reuse/shelf.h"
#include "tps/run/segments/outcome.h"

namespace tps {

// The stored checkpoints of a scenario's family, and those that this rank adds. Any thread may use
// it. Without a store, or with reuse switched off, it finds and keeps nothing.
class Checkpoints {
 public:
  struct Wanted {
    SegmentOrigin origin{};
    Time end{};
    SegmentEnding ending{};
    bool end_state = false;
  };

  // The furthest point that a segment can be taken over to.
  struct Found {
    std::optional<Milestone> milestone;
    bool complete = false;  // nothing is left to simulate
    Reuse reuse;
    // These are left out by peek().
    Outcome outcome;
    Packed state;
    std::vector<Demand> demands;
  };

  // The arguments must outlive it.
  Checkpoints(const Scenario& scenario, const RunContext& context);

  bool enabled() const { return enabled_; }

  Found peek(const Wanted& wanted);
  Found find(const Wanted& wanted);

  // `state` may be empty.
  void add(Milestone milestone, const Outcome& outcome, Packed state,
           std::span<const Demand> demands);
  // Call at the end, also after a failure.
  void seal();

  // Names a serial run's result, so that it can be found when the input files are gone.
  static std::string address_of(const Scenario& serial);
  static std::optional<Outcome> serial_result(const std::string& address, const StageStore& store);

 private:
  struct Stored {
    EntryKey key;
    Manifest manifest;
    std::shared_ptr<const Entry> entry;  // once it is open
  };

  struct Choice {
    Stored* stored = nullptr;
    std::size_t number = 0;
    Found found;
  };

  Choice best_in(Stored& stored, const Wanted& wanted) const;
  Choice choose(const Wanted& wanted);
  bool load(Choice& choice, const Wanted& wanted);
  void seal_while_locked();

  const Scenario& scenario_;
  const StageStore& store_;
  bool enabled_;
  std::mutex mutex_;
  std::optional<Shelf> shelf_;
  std::vector<Stored> stored_;
  Manifest own_;  // of what waits on the shelf
};

}  // namespace tps
