#pragma once

#include <filesystem>

namespace tps {

// An open file or folder.
class Descriptor {
 public:
  // The flags are those of open(2). A failure shows in error().
  Descriptor(std::filesystem::path path, int flags);
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }
  const std::filesystem::path& path() const { return path_; }
  std::error_code error() const { return error_; }
  // False once it has been renamed or deleted, even if another has taken its name.
  bool is_in_place() const;

 private:
  std::filesystem::path path_;
  int number_;
  std::error_code error_;
};

}  // namespace tps
