#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "tps/scenario/text_file.h"
#include "tps/store/staging.h"

namespace tps::test {

// A folder that lives as long as a test.
class Scratch {
 public:
  const std::filesystem::path& path() const { return folder_.path(); }
  NamedFile write(const std::string& name, std::string_view text) const;
  std::string read(const std::string& name) const;
  // Relative, and in ascending order.
  std::vector<std::string> files() const;

 private:
  StagingFolder folder_{std::filesystem::temp_directory_path(), "tps-test-"};
};

// Collects warnings.
struct Warnings {
  std::vector<std::string> lines;
  Warn sink = [this](const std::string& line) { lines.push_back(line); };
};

// The message of the InputError that the action throws.
std::string input_error_of(const std::function<void()>& action);

// Flips a byte of data in every table file under a folder.
void damage_tables(const std::filesystem::path& folder);

template <class... Parts>
auto mentions(Parts... parts) {
  return testing::AllOf(testing::HasSubstr(parts)...);
}

}  // namespace tps::test
