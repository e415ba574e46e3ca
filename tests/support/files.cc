#include "support/files.h"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace tps::test {

namespace fs = std::filesystem;

NamedFile Scratch::write(const std::string& name, std::string_view text) const {
  fs::create_directories((path() / name).parent_path());
  write_file(path() / name, text);
  return {path() / name, {"test"}};
}

std::string Scratch::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(path() / name).rdbuf();
  return text.str();
}

std::vector<std::string> Scratch::files() const {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(path())) {
    if (entry.is_regular_file()) {
      names.push_back(fs::relative(entry.path(), path()).string());
    }
  }
  std::ranges::sort(names);
  return names;
}

std::string input_error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "nothing was thrown";
}

void damage_tables(const fs::path& folder) {
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".sst") {
      const auto early = static_cast<std::streamoff>(entry.file_size() / 4);
      std::fstream file(entry.path(), std::ios::in | std::ios::out | std::ios::binary);
      const int byte = file.seekg(early).get();
      file.seekp(early).put(static_cast<char>(~byte));
    }
  }
}

}  // namespace tps::test
