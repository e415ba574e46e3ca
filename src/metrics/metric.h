#pragma once

#include <span>

#include "tps/metrics/tally.h"

namespace tps {

// One reported figure, and how it follows from a tally.
struct Metric {
  enum class Kind { count, bytes, share, bit_rate, seconds, plain };

  std::string_view key;    // in JSON
  std::string_view label;  // in summaries
  Kind kind;
  // Nothing where the figure is undefined, such as a delay without a delivery.
  std::optional<double> (*of)(const Tally& tally, Time duration);

  bool adds_up() const { return kind == Kind::count || kind == Kind::bytes; }
};

// In the order in which they are reported.
std::span<const Metric> all_metrics();

// Its place among them; for an unknown key, past the last.
std::size_t metric_number(std::string_view key);
// Throws std::out_of_range.
const Metric& metric_named(std::string_view key);

}  // namespace tps
