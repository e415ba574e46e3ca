#include "tps/scenario/formats/cells.h"

#include <algorithm>
#include <cmath>

namespace tps {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

// One to three digits without a leading 0, then groups of three.
bool is_grouped(std::string_view digits, char mark) {
  digits.remove_prefix(digits.starts_with('-') || digits.starts_with('+') ? 1 : 0);
  for (std::size_t at = 0; at < digits.size(); ++at) {
    const bool wants_mark = (digits.size() - at) % 4 == 0;
    if (wants_mark ? digits[at] != mark : digits[at] < '0' || digits[at] > '9') {
      return false;
    }
  }
  return digits.size() % 4 != 0 && !digits.starts_with('0');
}

std::optional<double> read_with(const std::string& text, char decimal_mark, char other_mark) {
  const std::size_t decimal_at = std::min(text.find(decimal_mark), text.size());
  std::string whole = text.substr(0, decimal_at);
  for (const char mark : {other_mark, ' ', '\''}) {
    if (whole.find(mark) != std::string::npos) {
      if (!is_grouped(whole, mark)) {
        return std::nullopt;
      }
      std::erase(whole, mark);
    }
  }
  return parse_number(decimal_at == text.size() ? whole
                                                : whole + '.' + text.substr(decimal_at + 1));
}

}  // namespace

std::optional<std::string_view> CellSplitter::take_quoted(std::string_view& row) {
  const std::size_t begin = unquoted_.size();
  for (std::size_t at = 1; at < row.size(); ++at) {
    if (row[at] == '"' && !row.substr(++at).starts_with('"')) {
      row.remove_prefix(at);
      return std::string_view(unquoted_).substr(begin);
    }
    unquoted_ += row[at];
  }
  return std::nullopt;
}

bool CellSplitter::split(std::string_view row, char separator) {
  const bool at_blanks = separator == ' ';
  cells_.clear();
  unquoted_.clear();
  unquoted_.reserve(row.size());  // cells point into it
  for (;;) {
    row = at_blanks ? without_blanks_around(row) : row;
    const auto cell_length = [&] {
      return std::min(at_blanks ? row.find_first_of(" \t") : row.find(separator), row.size());
    };
    std::size_t length = cell_length();
    std::string_view cell = without_blanks_around(row.substr(0, length));
    if (cell.starts_with('"')) {
      std::string_view rest = row.substr(row.find('"'));
      const std::optional<std::string_view> quoted = take_quoted(rest);
      if (!quoted) {
        return false;
      }
      row = rest;
      length = cell_length();
      // With text after the closing quote, the cell is taken as it is written.
      cell = without_blanks_around(row.substr(0, length)).empty()
                 ? without_blanks_around(*quoted)
                 : std::string_view(cell.data(), row.data() + length);
    }
    cells_.push_back(cell);
    if (length == row.size()) {
      return true;
    }
    row.remove_prefix(length + 1);
  }
}

bool CellSplitter::is_empty_row() const {
  return std::ranges::all_of(cells_, &std::string_view::empty);
}

std::string id_in(std::string_view cell) {
  return replaced(std::string(cell), "\u00a0", " ");
}

std::optional<std::string> id_behind_float(std::string_view id) {
  constexpr double kLargestExact = 1e15;
  const std::string text = replaced(std::string(id), ",", ".");
  const std::optional<double> value = parse_number(text);
  if (!value || text.find('.') == std::string::npos || *value != std::floor(*value) ||
      std::abs(*value) > kLargestExact) {
    return std::nullopt;
  }
  return std::to_string(std::llround(*value));
}

NumberReadings readings_of(std::string_view cell) {
  constexpr std::size_t kLongestNumber = 400;
  if (cell.size() > kLongestNumber) {
    return {};
  }
  std::string text = replaced(std::string(cell), "\u2212", "-");
  for (const std::string_view blank : {"\u00a0", "\u202f", "\u2009"}) {
    text = replaced(std::move(text), blank, " ");
  }
  return {read_with(text, '.', ','), read_with(text, ',', '.')};
}

}  // namespace tps
