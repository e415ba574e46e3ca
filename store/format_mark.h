#pragma once

#include <filesystem>

namespace tps {

// The file that says of which format a store is. It says so twice, so that one damaged byte cannot
// pass for a newer format.
struct FormatMark {
  enum class State { missing, sound, damaged, newer };

  static FormatMark of(const std::filesystem::path& store);
  // Throws std::system_error.
  static void write(const std::filesystem::path& store);

  State state = State::missing;
  int format = 0;  // if it is sound or newer
};

}  // namespace tps
