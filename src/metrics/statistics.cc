#include "tps/metrics/statistics.h"

#include <boost/math/distributions/students_t.hpp>
#include <numeric>

namespace tps {

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double standard_deviation(std::span<const double> values) {
  if (values.size() < 2) {
    return 0;
  }
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
  }
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

double factor_for_95_percent(std::size_t degrees_of_freedom) {
  return quantile(boost::math::students_t(static_cast<double>(degrees_of_freedom)), 0.975);
}

Range interval_of_mean(std::span<const double> values) {
  const double margin = factor_for_95_percent(values.size() - 1) * standard_deviation(values) /
                        std::sqrt(static_cast<double>(values.size()));
  return {mean_of(values) - margin, mean_of(values) + margin};
}

}  // namespace tps
