#include "tps/kernel/stage_store.h"

#include <fmt/core.h>

namespace tps {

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

bool StageStore::write(const EntryKey& key, const std::function<void(EntryBuilder&)>& fill) const {
  if (!store_) {
    return false;
  }
  try {
    const std::unique_ptr<EntryBuilder> builder = store_->build(key);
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
  warn_(Origin{store_->folder().string()}.describe(
      fmt::format("an entry of stored {} is damaged ({})", key.stage, damage.what()),
      "it is computed again, and the result is not affected"));
  store_->discard(key);
}

}  // namespace tps
