#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace tps {

// A folder that --out names. It is written only if it is new, empty, or holds earlier output of the
// same kind, and no file of the user's in it is touched.
class OutFolder {
 public:
  struct Kind {
    std::string_view name;
    // The first marks the folder as of this kind.
    std::span<const char* const> own_files;
  };

  OutFolder(std::filesystem::path path, Kind kind) : path_(std::move(path)), kind_(kind) {}

  // Throws InputError.
  void require_writable() const;

  // By name. Earlier files are replaced only once all are written.
  void replace_files(const std::map<std::string, std::string>& files) const;

 private:
  // The folder itself, or else the nearest one above it that exists.
  std::filesystem::path existing_folder() const;

  std::filesystem::path path_;
  Kind kind_;
};

}  // namespace tps
