#pragma once

#include <optional>
#include <vector>

#include "tps/store/entry.h"
#include "tps/store/staging.h"

namespace tps {

// A folder of entries, each a RocksDB database that is written once. It is created by the first
// write, and readers need no lock. docs/store.md describes the format.
class Store {
 public:
  static constexpr int kFormat = 1;

  // Throws StoreError if the folder is a store of a newer format.
  explicit Store(std::filesystem::path folder);

  const std::filesystem::path& folder() const { return folder_; }
  // Writes the format mark again, if that can be done. Returns whether it was damaged.
  bool mend_format_mark() const;

  bool contains(const EntryKey& key) const;
  // Null if there is no such entry. It counts as a use of the entry. Throws DamagedData.
  std::shared_ptr<const Entry> open(const EntryKey& key) const;
  // The newest come first.
  std::vector<EntryKey> members(const std::string& stage, const std::string& family) const;
  // Nothing if there is no such entry. Throws DamagedData.
  std::optional<Packed> manifest(const EntryKey& key) const;
  // Reads every byte. Returns false if there is no such entry. Throws DamagedData.
  bool verify(const EntryKey& key) const;

  // Throws StoreError.
  std::unique_ptr<EntryBuilder> build(const EntryKey& key, Provenance provenance = {}) const;
  // Returns why the entry could not be removed, or no error. Its readers go on reading.
  std::error_code discard(const EntryKey& key) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace tps
