#include "tps/output/text_format.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "tps/kernel/utf8.h"

namespace tps {
namespace {

// In letters, of which UTF-8 has one for each byte that does not continue another.
std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return !continues_character(byte); });
}

// Three or four digits, in the largest of the units, which lie `step` apart, that leaves at
// least 1.
std::string scaled_to(double value, double step, std::span<const char* const> units) {
  std::size_t unit = 0;
  for (; value >= step && unit + 1 < units.size(); ++unit) {
    value /= step;
  }
  const int decimals = value >= 100 || value == std::floor(value) ? 0 : (value >= 10 ? 1 : 2);
  return fmt::format("{:.{}f} {}", value, decimals, units[unit]);
}

}  // namespace

std::string format_count(double count) {
  std::string digits = fmt::format("{:.0f}", count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(static_cast<double>(count)), noun,
                     count == 1 ? "" : "s");
}

std::string format_share(std::uint64_t part, std::uint64_t whole) {
  if (part == 0 || part == whole) {
    return part == 0 ? "0%" : "100%";
  }
  return fmt::format(
      "{:.1f}%",
      std::clamp(100 * static_cast<double>(part) / static_cast<double>(whole), 0.1, 99.9));
}

std::string format_bytes(double bytes) {
  return scaled_to(bytes, 1000, std::array{"B", "kB", "MB", "GB", "TB"});
}

std::string format_seconds(double seconds) {
  return seconds == 0 ? "0 s" : scaled_to(seconds * 1000, 1000, std::array{"ms", "s"});
}

std::string format_error(std::optional<double> relative) {
  if (!relative) {
    return "-";
  }
  return *relative == 0 ? "0" : fmt::format("{:+.2f}%", 100 * *relative);
}

std::string format_figure(const Metric& metric, std::optional<double> figure) {
  if (!figure) {
    return "-";
  }
  switch (metric.kind) {
    case Metric::Kind::count:
      return format_count(*figure);
    case Metric::Kind::bytes:
      return format_bytes(*figure);
    case Metric::Kind::share:
      return fmt::format("{:.2f}%", 100 * *figure);
    case Metric::Kind::bit_rate:
      return scaled_to(*figure, 1000, std::array{"bit/s", "kbit/s", "Mbit/s", "Gbit/s"});
    case Metric::Kind::seconds:
      return format_seconds(*figure);
    default:
      return fmt::format("{:.2f}", *figure);
  }
}

std::string TextTable::text() const {
  std::vector<std::size_t> widths(alignment_.size());
  for (const auto& row : rows_) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths.at(column) = std::max(widths.at(column), width_of(row[column]));
    }
  }
  std::string text;
  for (const auto& row : rows_) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      line += alignment_[column] == 'l' ? fmt::format("  {:<{}}", row[column], widths[column])
                                        : fmt::format("  {:>{}}", row[column], widths[column]);
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

}  // namespace tps
