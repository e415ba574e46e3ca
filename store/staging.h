#pragma once

#include <filesystem>
#include <string_view>

namespace tps {

// A folder with a unique name, in which something is built before it is renamed into place.
// Whatever is still under that name is deleted with this object.
class StagingFolder {
 public:
  StagingFolder(const std::filesystem::path& parent, std::string_view prefix);
  ~StagingFolder();
  StagingFolder(const StagingFolder&) = delete;
  StagingFolder& operator=(const StagingFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

// Throws std::system_error unless all of the text was written.
void write_file(const std::filesystem::path& file, std::string_view text);

}  // namespace tps
