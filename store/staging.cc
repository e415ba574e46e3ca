#include "tps/store/staging.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <random>

namespace tps {

StagingFolder::StagingFolder(const std::filesystem::path& parent, std::string_view prefix) {
  std::filesystem::create_directories(parent);
  std::random_device entropy;
  do {
    path_ = parent / fmt::format("{}{:08x}{:08x}", prefix, entropy(), entropy());
  } while (!std::filesystem::create_directory(path_));
}

StagingFolder::~StagingFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void write_file(const std::filesystem::path& file, std::string_view text) {
  std::ofstream stream(file, std::ios::binary);
  stream << text;
  stream.close();
  if (!stream) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
  }
}

}  // namespace tps
