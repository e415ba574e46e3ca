#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "tps/store/digest.h"
#include "tps/store/packed.h"

namespace rocksdb {
class DB;
}

namespace tps {

class Workspace;

// The store cannot be written, or is of a format that this version must not touch.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Stored bytes cannot be had now, for want of a permission or a resource. They may well be sound.
class UnreadableData : public DamagedData {
 public:
  using DamagedData::DamagedData;
};

// Names the output of one stage for one set of inputs.
struct EntryKey {
  EntryKey(std::string of_stage, const Digest& inputs)
      : stage(std::move(of_stage)), name(inputs.hex()) {}
  // For entries that are searched, and not only looked up. The family is a digest, and the name
  // starts with one.
  EntryKey(std::string of_stage, std::string of_family, std::string own_name)
      : stage(std::move(of_stage)), family(std::move(of_family)), name(std::move(own_name)) {}

  bool operator==(const EntryKey&) const = default;
  // Within the store.
  std::filesystem::path path() const { return std::filesystem::path(stage) / family / name; }

  std::string stage;
  std::string family;
  std::string name;
};

// What an entry says of itself, for those who list the store.
struct Provenance {
  std::string made_for;
  int model = 0;
};

// A sealed entry. Any number of threads and processes may read it at once, and may go on reading
// after it has been removed.
class Entry {
 public:
  Entry(const std::filesystem::path& store, const EntryKey& key);  // throws DamagedData
  ~Entry();

  // The reader knows what the entry holds, so a missing name throws DamagedData too.
  Packed get(const std::string& name) const;
  std::uintmax_t size_on_disk() const { return size_on_disk_; }

 private:
  std::uintmax_t size_on_disk_ = 0;
  std::unique_ptr<rocksdb::DB> database_;
};

// An entry under construction. Nobody sees it until it is sealed; unsealed, it leaves nothing.
// Everything here throws StoreError.
class EntryBuilder {
 public:
  EntryBuilder(std::filesystem::path store, EntryKey key, Provenance provenance);
  ~EntryBuilder();

  void put(const std::string& name, const Packed& value);
  // A small value that can be read without opening the entry.
  void put_manifest(const Packed& manifest);
  // If another process sealed the same key first, its entry stands.
  void seal();

 private:
  std::filesystem::path store_;
  EntryKey key_;
  Provenance provenance_;
  std::unique_ptr<Workspace> workspace_;
  std::unique_ptr<rocksdb::DB> database_;
};

}  // namespace tps
