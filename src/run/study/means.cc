#include "tps/run/study/means.h"

#include <span>

namespace tps {
namespace {

std::optional<Mean> mean_over(std::span<const StudyPoint> points, std::size_t metric) {
  std::vector<double> values;
  for (const StudyPoint& point : points) {
    if (!point.failed() && point.figures[metric]) {
      values.push_back(*point.figures[metric]);
    }
  }
  if (values.empty()) {
    return std::nullopt;
  }
  return Mean{mean_of(values),
              values.size() > 1 ? std::optional(interval_of_mean(values)) : std::nullopt,
              values.size()};
}

}  // namespace

std::vector<CombinationMeans> means_of(const Study& study) {
  const std::size_t seeds = study.sweep.seeds.size();
  std::vector<CombinationMeans> rows;
  for (std::size_t combination = 0; combination < study.sweep.combinations(); ++combination) {
    const std::span<const StudyPoint> points =
        std::span(study.points).subspan(combination * seeds, seeds);
    CombinationMeans& row = rows.emplace_back(CombinationMeans{study.sweep.values_of(combination)});
    for (const StudyPoint& point : points) {
      row.runs += point.failed() ? 0 : 1;
      row.exact &= point.failed() || point.exact;
    }
    for (std::size_t metric = 0; metric < all_metrics().size(); ++metric) {
      row.means.push_back(mean_over(points, metric));
    }
  }
  return rows;
}

}  // namespace tps
