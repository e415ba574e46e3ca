#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tps/kernel/time.h"

namespace tps {

// Counts spans of time in fixed logarithmic buckets, 128 to each doubling. So histograms add up
// exactly, and a quantile is within 0.4% of the true one.
class Histogram {
 public:
  Histogram() = default;
  explicit Histogram(std::vector<std::uint64_t> counts) : counts_(std::move(counts)) {}

  void add(Time span);
  Histogram& operator+=(const Histogram& other);
  bool operator==(const Histogram&) const = default;

  // The span that `share` of the samples do not exceed. Nothing without samples.
  std::optional<Time> quantile(double share) const;
  // By bucket, up to the last one used.
  const std::vector<std::uint64_t>& counts() const { return counts_; }

 private:
  std::vector<std::uint64_t> counts_;
};

}  // namespace tps
