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

void Histogram::include(std::size_t bucket) {
  if (counts_.empty()) {
    first_ = bucket;
  } else if (bucket < first_) {
    counts_.insert(counts_.begin(), first_ - bucket, 0);
    first_ = bucket;
  }
  counts_.resize(std::max(counts_.size(), bucket - first_ + 1));
}

void Histogram::add(Time span) {
  const std::size_t bucket = bucket_of(span);
  if (bucket - first_ >= counts_.size()) [[unlikely]] {
    include(bucket);
  }
  ++counts_[bucket - first_];
}

Histogram& Histogram::operator+=(const Histogram& other) {
  if (!other.counts_.empty()) {
    include(other.first_);
    include(other.first_ + other.counts_.size() - 1);
  }
  for (std::size_t place = 0; place < other.counts_.size(); ++place) {
    counts_[other.first_ - first_ + place] += other.counts_[place];
  }
  return *this;
}

Histogram& Histogram::operator-=(const Histogram& other) {
  for (std::size_t place = 0; place < other.counts_.size(); ++place) {
    counts_.at(other.first_ - first_ + place) -= other.counts_[place];
  }
  const auto is_used = [](std::uint64_t count) { return count > 0; };
  counts_.erase(std::find_if(counts_.rbegin(), counts_.rend(), is_used).base(), counts_.end());
  const auto first_used = std::ranges::find_if(counts_, is_used);
  first_ = counts_.empty() ? 0 : first_ + (first_used - counts_.begin());
  counts_.erase(counts_.begin(), first_used);
  return *this;
}

std::optional<Time> Histogram::quantile(double share) const {
  const std::uint64_t total = std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0});
  std::uint64_t so_far = 0;
  for (std::size_t bucket = 0; bucket < counts_.size(); ++bucket) {
    so_far += counts_[bucket];
    if (so_far > 0 && static_cast<double>(so_far) >= share * static_cast<double>(total)) {
      return middle_of(first_ + bucket);
    }
  }
  return std::nullopt;
}

}  // namespace tps
