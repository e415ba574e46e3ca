#pragma once

#include "tps/metrics/breakdown.h"
#include "tps/metrics/tally.h"

namespace tps {

// All that is counted of a run, or of a stretch of it.
struct Totals {
  Tally tally;
  Breakdown breakdown;

  void add(const Fate& fate) {
    tally.add(fate);
    breakdown.add(fate);
  }

  Totals& operator+=(const Totals& other) {
    tally += other.tally;
    breakdown += other.breakdown;
    return *this;
  }

  Totals& operator-=(const Totals& other) {
    tally -= other.tally;
    breakdown -= other.breakdown;
    return *this;
  }

  bool operator==(const Totals&) const = default;
};

}  // namespace tps
