#include "tps/store/format_mark.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>

#include "tps/store/layout.h"
#include "tps/store/store.h"
#include "tps/store/workspace.h"

namespace tps {
namespace {

std::string text_for(int format) {
  return fmt::format("tps store format {0}\ntps store format {0}\n", format);
}

// 0 if there is none.
int least_number_in(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter < '0' || letter > '9'; }, ' ');
  std::istringstream words(text);
  const std::vector<int> numbers{std::istream_iterator<int>(words), {}};
  return numbers.empty() ? 0 : std::ranges::min(numbers);
}

}  // namespace

FormatMark FormatMark::of(const std::filesystem::path& store) {
  std::ifstream file(store / kFormatMarkFile, std::ios::binary);
  if (!file) {
    return {};
  }
  std::ostringstream text;
  text << file.rdbuf();
  const int format = least_number_in(text.str());
  if (format > Store::kFormat) {
    return {State::newer, format};
  }
  return {text.view() == text_for(format) ? State::sound : State::damaged, format};
}

void FormatMark::write(const std::filesystem::path& store) {
  const Workspace workspace(store);
  std::filesystem::create_directory(workspace.path());
  write_file(workspace.path() / kFormatMarkFile, text_for(Store::kFormat));
  std::filesystem::rename(workspace.path() / kFormatMarkFile, store / kFormatMarkFile);
}

}  // namespace tps
