#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include <optional>
#include <vector>
#include "tps/store/digest.h"
#include "tps/store/packed.h"
#include "tps/store/staging.h"

namespace rocksdb {
class DB;
}

namespace tps {

// The store cannot be written, or is of a format that this version must not touch.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Names the output of one stage for one set of inputs.
struct EntryKey {
  EntryKey(std::string of_stage, const Digest& inputs)
      : stage(std::move(of_stage)), name(inputs.hex()) {}
  // For entries that are searched, and not only looked up. Names are made of digits and letters.
  EntryKey(std::string of_stage, std::string of_family, std::string own_name)
      : stage(std::move(of_stage)), family(std::move(of_family)), name(std::move(own_name)) {}

  bool operator==(const EntryKey&) const = default;

  std::string stage;
  std::string family;
  std::string name;
};

// A sealed entry. Any number of threads and processes may read it at once.
class Entry {
 public:
  explicit Entry(const std::filesystem::path& folder);  // throws DamagedData
  ~Entry();

  // The reader knows what the entry holds, so a missing name throws DamagedData too.
  Packed get(const std::string& name) const;
  std::uintmax_t size_on_disk() const;

 private:
  std::filesystem::path folder_;
  std::unique_ptr<rocksdb::DB> database_;
};

// An entry under construction. Nobody sees it until it is sealed; unsealed, it leaves nothing.
class EntryBuilder {
 public:
  EntryBuilder(const std::filesystem::path& scratch, std::filesystem::path destination);
  ~EntryBuilder();

  void put(const std::string& name, const Packed& value);
  // A small value that can be read without opening the entry.
  void put_manifest(const Packed& manifest);
  // If another process sealed the same key first, its entry stands.
  void seal();

 private:
  StagingFolder staging_;
  std::filesystem::path destination_;
  std::unique_ptr<rocksdb::DB> database_;
};

// A folder of entries, each a RocksDB database that is written once. It is created by the first
// write, and needs no lock.
class Store {
 public:
  static constexpr int kFormat = 1;

  // Throws StoreError if the folder is a store of a newer format.
  explicit Store(std::filesystem::path folder);

  const std::filesystem::path& folder() const { return folder_; }
  bool contains(const EntryKey& key) const;
  // Null if there is no such entry. Throws DamagedData.
  std::shared_ptr<const Entry> open(const EntryKey& key) const;
  // The newest come first.
  std::vector<EntryKey> members(const std::string& stage, const std::string& family) const;
  // Nothing if there is no such entry. Throws DamagedData.
  std::optional<Packed> manifest(const EntryKey& key) const;
  std::unique_ptr<EntryBuilder> build(const EntryKey& key) const;
  // Removes an entry if it can. Readers that have it open go on reading.
  void discard(const EntryKey& key) const;

 private:
  std::filesystem::path folder_of(const EntryKey& key) const;
  void write_format_mark() const;

  std::filesystem::path folder_;
};

}  // namespace tps
