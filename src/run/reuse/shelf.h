#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "tps/kernel/stage_store.h"
#include "tps/run/workers/resources.h"

namespace tps {

// What checkpoints and journals have in common. The entries of a family lie on one shelf, and each
// one's name starts with a digest of the inputs of the run that wrote it.
class Shelf {
 public:
  // The store must outlive it.
  Shelf(const StageStore& store, std::string stage, std::string family, std::string own_inputs)
      : store_(store),
        stage_(std::move(stage)),
        family_(std::move(family)),
        own_inputs_(std::move(own_inputs)) {}

  // Those of runs with the own inputs, and then those of the `others` runs that wrote last.
  std::vector<EntryKey> candidates(std::size_t others) const;
  static std::string_view inputs_of(const EntryKey& key);

  // Values wait here until they are sealed in an entry.
  void put(std::string name, Packed value) {
    waiting_.emplace_back(std::move(name), std::move(value));
  }
  // Whether so much work would be lost to a kill that a further entry is worth its cost.
  bool should_seal() const;
  // Does nothing if no value waits. After a failure, which the store reports, it stops trying.
  void seal(const std::string& run_name, const Bytes& manifest);

 private:
  const StageStore& store_;
  std::string stage_;
  std::string family_;
  std::string own_inputs_;
  std::vector<std::pair<std::string, Packed>> waiting_;
  Stopwatch life_;
  Cost last_sealed_{};
  bool failed_ = false;
};

// For how long a run that has worked for `so_far` may go on without saving anything.
Cost work_at_risk(Cost so_far);

}  // namespace tps
