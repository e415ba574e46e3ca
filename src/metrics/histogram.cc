#include "tps/metrics/histogram.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace tps {
namespace {

constexpr int kPrecisionBits = 7;

// Spans below 256 ns have a bucket each. A longer one keeps its top 8 bits.
std::size_t bucket_of(Time span) {
  const auto nanoseconds = static_cast<std::uint64_t>(span.count());
  const int dropped_bits =
      std::max(0, static_cast<int>(std::bit_width(nanoseconds)) - kPrecisionBits - 1);
  return (std::size_t(dropped_bits) << kPrecisionBits) + (nanoseconds >> dropped_bits);
}

Time middle_of(std::size_t bucket) {
  const std::size_t dropped_bits = std::max<std::size_t>(bucket >> kPrecisionBits, 1) - 1;
  const std::uint64_t top_bits = bucket - (dropped_bits << kPrecisionBits);
  return Time(((2 * top_bits + 1) << dropped_bits) / 2);
}

}  // namespace

void Histogram::add(Time span) {
  const std::size_t bucket = bucket_of(span);
  counts_.resize(std::max(counts_.size(), bucket + 1));
  ++counts_[bucket];
}

Histogram& Histogram::operator+=(const Histogram& other) {
  counts_.resize(std::max(counts_.size(), other.counts_.size()));
  for (std::size_t bucket = 0; bucket < other.counts_.size(); ++bucket) {
    counts_[bucket] += other.counts_[bucket];
  }
  return *this;
}

std::optional<Time> Histogram::quantile(double share) const {
  const std::uint64_t total = std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
  std::uint64_t so_far = 0;
  for (std::size_t bucket = 0; bucket < counts_.size(); ++bucket) {
    so_far += counts_[bucket];
    if (so_far > 0 && static_cast<double>(so_far) >= share * static_cast<double>(total)) {
      return middle_of(bucket);
    }
  }
  return std::nullopt;
}

}  // namespace tps
