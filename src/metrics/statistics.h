#pragma once

#include <span>

namespace tps {

struct Range {
  double low = 0;
  double high = 0;

  bool contains(double value) const { return low <= value && value <= high; }
};

double mean_of(std::span<const double> values);
// Of a sample; 0 for fewer than two values.
double standard_deviation(std::span<const double> values);

// How many estimated standard errors lie either side of a 95% interval (Student's t).
double factor_for_95_percent(std::size_t degrees_of_freedom);

// The 95% interval of the mean. It needs two values.
Range interval_of_mean(std::span<const double> values);

}  // namespace tps
