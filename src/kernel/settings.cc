#include "tps/kernel/settings.h"

#include <fmt/format.h>

#include <algorithm>

namespace tps {
namespace {

std::string toml_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') {
      result += {'\\', letter};
    } else if (code < 0x20 || code == 0x7f) {
      result += fmt::format("\\u{:04x}", code);
    } else {
      result += letter;
    }
  }
  return result + '"';
}

struct TomlWriter {
  std::string operator()(const std::string& text) const { return toml_string(text); }
  std::string operator()(const std::vector<double>& list) const {
    return fmt::format("[{}]", fmt::join(list, ", "));
  }
  std::string operator()(std::vector<std::string> texts) const {
    std::ranges::transform(texts, texts.begin(), toml_string);
    return fmt::format("[{}]", fmt::join(texts, ", "));
  }
  std::string operator()(const auto& scalar) const { return fmt::format("{}", scalar); }
};

}  // namespace

std::string to_toml(const Value& value) {
  return std::visit(TomlWriter{}, value);
}

}  // namespace tps
