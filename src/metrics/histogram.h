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
  // Takes what first_bucket() and counts() gave.
  Histogram(std::size_t first_bucket, std::vector<std::uint64_t> counts)
      : first_(first_bucket), counts_(std::move(counts)) {}

  void add(Time span);
  Histogram& operator+=(const Histogram& other);
  // Takes out samples that were added.
  Histogram& operator-=(const Histogram& other);
  bool operator==(const Histogram&) const = default;

  // The span that `share` of the samples do not exceed. Nothing without samples.
  std::optional<Time> quantile(double share) const;

  // From the first bucket that is used to the last.
  std::size_t first_bucket() const { return first_; }
  const std::vector<std::uint64_t>& counts() const { return counts_; }

 private:
  void include(std::size_t bucket);

  std::size_t first_ = 0;
  std::vector<std::uint64_t> counts_;
};

}  // namespace tps
