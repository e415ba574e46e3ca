#pragma once

#include <vector>

#include "tps/store/entry.h"

namespace tps {

// The file that says what an entry is, and what its other files must be. RocksDB checks the blocks
// that it reads, but trusts a table's footer, and takes a list of tables that was cut short for
// sound. So it is only shown files whose size and end are right. Reading throws DamagedData.
struct Label {
  struct File {
    std::string name;
    std::uintmax_t size = 0;
    std::uint64_t hash_of_end = 0;
    std::uint64_t hash = 0;
  };
  enum class Extent { ends, everything };

  // Labels the files that are in the folder. Also throws std::system_error.
  static void write(const std::filesystem::path& folder, const EntryKey& key,
                    const Provenance& provenance);
  static Label read(const std::filesystem::path& store, const EntryKey& key);

  void check_files(Extent extent) const;
  Packed read_manifest() const;

  std::filesystem::path folder;
  Provenance provenance;
  std::vector<File> files;
};

}  // namespace tps
