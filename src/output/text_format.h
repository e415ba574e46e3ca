#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tps/metrics/metric.h"

namespace tps {

// Numbers as people read them, with their units.
std::string format_count(double count);
std::string counted(std::size_t count, std::string_view noun);
// It is 0% or 100% only if that is exact.
std::string format_share(std::uint64_t part, std::uint64_t whole);
std::string format_bytes(double bytes);
std::string format_seconds(double seconds);
std::string format_error(std::optional<double> relative);
std::string format_figure(const Metric& metric, std::optional<double> figure);

// Rows of cells, in aligned columns.
class TextTable {
 public:
  // One letter for each column: l or r.
  explicit TextTable(std::string alignment) : alignment_(std::move(alignment)) {}

  // An empty row is a blank line.
  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  std::string text() const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace tps
