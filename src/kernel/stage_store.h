#pragma once

#include <functional>
#include <optional>

#include "tps/kernel/input_error.h"
#include "tps/store/store.h"

namespace tps {

// Part of every key, so nothing that an older model stored is taken for this one's.
extern const int kModelVersion;

// The store as stages use it: only ever an accelerator, which may be absent, damaged or full.
class StageStore {
 public:
  enum class OnWriteFailure { warn, fail };

  // No store at all.
  StageStore() = default;
  // Each warning is given once. Throws StoreError if the store is of a newer format.
  StageStore(const std::filesystem::path& folder, OnWriteFailure on_write_failure, Warn warn);

  static EntryKey key(std::string stage, Digest inputs) {
    return {std::move(stage), inputs.add(Store::kFormat).add(kModelVersion)};
  }

  // Of entries that are searched for one that is of use.
  static std::string family(Digest shared) { return key("", shared).name; }

  bool exists() const { return store_.has_value(); }
  bool contains(const EntryKey& key) const { return store_ && store_->contains(key); }

  // Returns false if the entry is missing or `use` finds it damaged.
  bool read(const EntryKey& key,
            const std::function<void(std::shared_ptr<const Entry>)>& use) const;
  // The newest come first.
  std::vector<EntryKey> members(const std::string& stage, const std::string& family) const {
    return store_ ? store_->members(stage, family) : std::vector<EntryKey>();
  }
  // Like read(), for the unpacked manifest.
  bool read_manifest(const EntryKey& key, const std::function<void(const Bytes&)>& use) const;
  // Returns whether the entry was written. `made_for` names the scenario or file, for people.
  bool write(const EntryKey& key, const std::string& made_for,
             const std::function<void(EntryBuilder&)>& fill) const;
  // Tells the user, and removes the entry so that it is built again, unless it is only unreadable.
  void report_damage(const EntryKey& key, const DamagedData& damage) const;

 private:
  std::optional<Store> store_;
  OnWriteFailure on_write_failure_ = OnWriteFailure::warn;
  Warn warn_;
};

}  // namespace tps
