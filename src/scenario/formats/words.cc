#include "tps/scenario/formats/words.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace tps {
namespace {

bool is_space(char letter) {
  return letter == ' ' || letter == '\t';
}

std::size_t leading_blank(std::string_view text) {
  if (text.starts_with(kNoBreakSpace)) {
    return kNoBreakSpace.size();
  }
  return !text.empty() && is_space(text.front()) ? 1 : 0;
}

}  // namespace

std::string_view without_blanks_around(std::string_view text) {
  while (const std::size_t length = leading_blank(text)) {
    text.remove_prefix(length);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

void split_at_blanks(std::string_view text, Words& words) {
  words.clear();
  while (!text.empty()) {
    std::size_t length = 0;
    while (length < text.size() && leading_blank(text.substr(length)) == 0) {
      ++length;
    }
    if (length > 0) {
      words.push_back(text.substr(0, length));
    }
    text.remove_prefix(length + leading_blank(text.substr(length)));
  }
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool says_nothing(std::string_view line) {
  line = without_blanks_around(line);
  return line.empty() || line.starts_with('#') || line.starts_with("```");
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return lower;
}

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<double> parse_number(std::string_view text) {
  text.remove_prefix(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace tps
