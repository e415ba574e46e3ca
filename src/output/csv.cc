#include "tps/output/csv.h"

#include <fmt/format.h>
#include <charconv>
#include <cmath>

namespace tps {

Csv::Csv(std::span<const std::string> columns) {
  for (const std::string& column : columns) {
    text(column);
  }
  end_row();
}

Csv& Csv::text(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  const bool like_formula =
      first != std::string_view::npos && cell.find_first_of("=+-@\t\r") == first;
  const bool needs_quotes = cell.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  content_ += needs_quotes ? "\"" : "";
  content_ += like_formula ? "'" : "";
  for (const char letter : cell) {
    content_.append(letter == '"' ? 2 : 1, letter);
  }
  content_ += needs_quotes ? "\"," : ",";
  return *this;
}

Csv& Csv::value(std::string_view cell) {
  double read = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), read);
  if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(read)) {
    return text(cell);
  }
  content_.append(cell).push_back(',');
  return *this;
}

Csv& Csv::count(std::uint64_t cell) {
  content_.append(fmt::format_int(cell).c_str()).push_back(',');
  return *this;
}

Csv& Csv::number(std::optional<double> cell) {
  if (cell) {
    fmt::format_to(std::back_inserter(content_), "{}", *cell);
  }
  content_ += ',';
  return *this;
}

void Csv::end_row() {
  content_.back() = '\n';
}

}  // namespace tps
