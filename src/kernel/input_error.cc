#include "tps/kernel/input_error.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

#include "tps/kernel/utf8.h"

namespace tps {
namespace {

// Keeps a message on one line, and keeps a file's contents from steering the terminal.
std::string visible(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    result += code < 0x20 || code == 0x7f ? fmt::format("\\x{:02x}", code) : std::string(1, letter);
  }
  return result;
}

bool same_letter(unsigned char left, unsigned char right) {
  return std::tolower(left) == std::tolower(right);
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (same_letter(letter, to[column - 1]) ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string Origin::describe(std::string_view cause, std::string_view fix) const {
  const std::string place = line == 0 ? source : fmt::format("{}:{}", source, line);
  return visible(fmt::format("{}: {}{}{}", place, cause, fix.empty() ? "" : "; ", fix));
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 120;
  return fmt::format("'{}'", visible(shortened(text, kLongest, "...")));
}

std::string likely_meant(std::string_view word, std::span<const std::string> candidates) {
  std::size_t best_distance = std::min(word.size(), std::max<std::size_t>(2, word.size() / 4) + 1);
  std::string best;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < best_distance) {
      best_distance = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace tps
