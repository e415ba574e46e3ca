#pragma once

#include <chrono>

#include "tps/store/store.h"
#include "tps/store/workspace.h"

namespace tps {

// Listing, verifying and pruning. All of it is safe beside running jobs, and none of it counts as a
// use of an entry.

struct UpkeepRequest {
  bool verifies = false;
  // Removes leftovers, entries that are found damaged, and those past the two bounds.
  bool prunes = false;
  std::optional<std::chrono::duration<double>> longest_unused;
  std::optional<std::uintmax_t> most_bytes;  // the least recently used go first
  bool dry_run = false;
};

struct EntryReport {
  enum class Health { sound, damaged, unreadable };

  EntryKey key;
  std::optional<Provenance> provenance;  // unless its label is lost
  std::uintmax_t bytes = 0;
  std::chrono::system_clock::time_point last_use;
  Health health = Health::sound;  // as far as it was looked at
  std::string fault;
  bool removed = false;      // or would be, in a dry run
  std::string kept_because;  // if it should have been removed
};

struct UpkeepReport {
  std::filesystem::path folder;
  UpkeepRequest request;
  std::vector<EntryReport> entries;  // the most recently used come first
  Leftovers leftovers;               // after a prune, those that it removed
  bool mark_is_damaged = false;      // or missing; a prune writes it again

  // Whether something that was asked for could not be done, or verifying left a fault.
  bool failed() const;
};

// Nothing if the folder is no store.
std::optional<UpkeepReport> keep_up(const Store& store, const UpkeepRequest& request);

}  // namespace tps
