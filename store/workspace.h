#pragma once

#include <optional>

#include "tps/store/descriptor.h"

namespace tps {

// A unique name in a store's scratch folder, under which an entry is built or taken apart. A locked
// file beside it tells others that its owner is alive. What is still under that name is deleted
// with this object.
class Workspace {
 public:
  // Creates the store's folders, but not path(). Throws std::system_error.
  explicit Workspace(const std::filesystem::path& store);
  ~Workspace();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::optional<Descriptor> lock_;
};

// What killed processes left in a store.
struct Leftovers {
  std::size_t count = 0;
  std::uintmax_t bytes = 0;
};

Leftovers find_leftovers(const std::filesystem::path& store);
// Returns those that it removed.
Leftovers remove_leftovers(const std::filesystem::path& store);

}  // namespace tps
