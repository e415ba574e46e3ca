#pragma once

#include <filesystem>
#include <string>

#include "tps/kernel/input_error.h"

namespace tps {

// A file that the user named, and where they named it.
struct NamedFile {
  std::filesystem::path path;
  Origin named_at;
};

// The file as UTF-8 with LF line ends and no byte-order mark, however an editor saved it.
// Throws InputError.
std::string read_text(const NamedFile& file);

}  // namespace tps
