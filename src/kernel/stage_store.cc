#include "tps/kernel/stage_store.h"

#include <fmt/core.h>

#include <mutex>
#include <set>

namespace tps {
namespace {

// Every run of a study would repeat that the disk is full.
Warn without_repeats(Warn warn) {
  struct Memory {
    std::mutex mutex;
    std::set<std::string> said;
  };
  return [warn = std::move(warn), memory = std::make_shared<Memory>()](const std::string& line) {
    const std::lock_guard lock(memory->mutex);
    if (memory->said.insert(line).second) {
      warn(line);
    }
  };
}

}  // namespace

StageStore::StageStore(const std::filesystem::path& folder, OnWriteFailure on_write_failure,
                       Warn warn)
    : store_(Store(folder)),
      on_write_failure_(on_write_failure),
      warn_(without_repeats(std::move(warn))) {
  if (store_->mend_format_mark()) {
    warn_(Origin{folder.string()}.describe("the store's format mark is damaged",
                                           "it is written again, and no result is affected"));
  }
}

bool StageStore::read(const EntryKey& key,
                      const std::function<void(std::shared_ptr<const Entry>)>& use) const {
  try {
    std::shared_ptr<const Entry> entry = store_ ? store_->open(key) : nullptr;
    if (!entry) {
      return false;
    }
    use(std::move(entry));
    return true;
  } catch (const DamagedData& damage) {
    report_damage(key, damage);
    return false;
  }
}

bool StageStore::read_manifest(const EntryKey& key,
                               const std::function<void(const Bytes&)>& use) const {
  try {
    const std::optional<Packed> manifest = store_ ? store_->manifest(key) : std::nullopt;
    if (manifest) {
      use(unpack(*manifest));
    }
    return manifest.has_value();
  } catch (const DamagedData& damage) {
    report_damage(key, damage);
    return false;
  }
}

bool StageStore::write(const EntryKey& key, const std::string& made_for,
                       const std::function<void(EntryBuilder&)>& fill) const {
  if (!store_) {
    return false;
  }
  try {
    const std::unique_ptr<EntryBuilder> builder = store_->build(key, {made_for, kModelVersion});
    fill(*builder);
    builder->seal();
    return true;
  } catch (const StoreError& error) {
    const std::string message = Origin{store_->folder().string()}.describe(
        fmt::format("cannot store the {} ({})", key.stage, error.what()),
        "free some space, or name a folder that you may write to with --store");
    if (on_write_failure_ == OnWriteFailure::fail) {
      throw StoreError(message);
    }
    warn_(message);
    return false;
  }
}

void StageStore::report_damage(const EntryKey& key, const DamagedData& damage) const {
  const bool unreadable = dynamic_cast<const UnreadableData*>(&damage) != nullptr;
  warn_(Origin{(store_->folder() / key.path()).string()}.describe(
      fmt::format("an entry of stored {} {} ({})", key.stage,
                  unreadable ? "cannot be read" : "is damaged", damage.what()),
      "it is computed again, and the result is not affected"));
  if (!unreadable) {
    store_->discard(key);
  }
}

}  // namespace tps
