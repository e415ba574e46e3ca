#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tps/output/report/page.h"
#include "tps/output/report/report.h"
#include "tps/output/study_tables.h"
#include "tps/output/text_format.h"
#include "tps/run/study/means.h"

namespace tps {

namespace {

constexpr std::size_t kMostRows = 2000;
constexpr std::size_t kMostFailures = 100;

// The headline ones first, and none that is 0 or undefined throughout.
std::vector<std::size_t> metrics_worth_showing(std::span<const CombinationMeans> rows) {
  std::vector<std::size_t> numbers;
  const auto consider = [&](std::size_t number) {
    const bool varies_from_0 = std::ranges::any_of(rows, [&](const CombinationMeans& row) {
      return row.means[number] && row.means[number]->value != 0;
    });
    if (varies_from_0 && std::ranges::count(numbers, number) == 0) {
      numbers.push_back(number);
    }
  };
  for (const char* key : kHeadlineMetrics) {
    consider(metric_number(key));
  }
  for (std::size_t number = 0; number < all_metrics().size(); ++number) {
    consider(number);
  }
  return numbers;
}

Json mean_json(const std::optional<Mean>& mean) {
  if (mean && mean->interval) {
    return {mean->value, mean->interval->low, mean->interval->high};
  }
  return Json::array({mean ? Json(mean->value) : Json()});
}

Json row_json(const Sweep& sweep, const CombinationMeans& row,
              std::span<const std::size_t> metrics) {
  Json json{{"runs", row.runs}, {"means", Json::array()}};
  for (std::size_t axis = 0; axis < sweep.axes.size(); ++axis) {
    const std::vector<std::string>& values = sweep.axes[axis].values;
    json["places"].push_back(std::ranges::find(values, row.values[axis]) - values.begin());
  }
  for (const std::size_t metric : metrics) {
    json["means"].push_back(mean_json(row.means[metric]));
  }
  return json;
}

Json study_tiles(const CombinationMeans& row) {
  Json tiles;
  for (const char* key : kHeadlineMetrics) {
    const Metric& metric = metric_named(key);
    const std::optional<Mean>& mean = row.means[metric_number(key)];
    tiles.push_back(tile(
        metric.label, format_figure(metric, mean ? std::optional(mean->value) : std::nullopt),
        mean && mean->interval
            ? fmt::format("± {} (95%)", format_figure(metric, mean->interval->high - mean->value))
            : ""));
  }
  return tiles;
}

// Where only the seed varies, it is what the plots run along.
Study by_seed(Study study) {
  Sweep::Axis& seeds = study.sweep.axes.emplace_back(Sweep::Axis{"seed"});
  for (const std::int64_t seed : study.sweep.seeds) {
    seeds.values.push_back(std::to_string(seed));
  }
  study.sweep.seeds.resize(1);
  return study;
}

Json means_json(const Study& study) {
  std::vector<CombinationMeans> rows = means_of(study);
  Json json{{"has_intervals", study.sweep.seeds.size() > 1}, {"metrics", Json::array()}};
  if (rows.size() > kMostRows) {
    json["note"] = fmt::format("Thinned out to the first {} of {}; runs.csv has them all.",
                               format_count(kMostRows), counted(rows.size(), "combination"));
    rows.resize(kMostRows);
  }
  const std::vector<std::size_t> metrics = metrics_worth_showing(rows);
  for (const std::size_t number : metrics) {
    json["metrics"].push_back(
        {{"label", all_metrics()[number].label}, {"kind", kind_name(all_metrics()[number])}});
  }
  for (const Sweep::Axis& axis : study.sweep.axes) {
    json["axes"].push_back({{"key", axis.key}, {"values", axis.values}});
  }
  for (const CombinationMeans& row : rows) {
    json["rows"].push_back(row_json(study.sweep, row, metrics));
  }
  return json;
}

}  // namespace

std::string study_report(const Study& study) {
  Json data = study.sweep.axes.empty() ? means_json(by_seed(study)) : means_json(study);
  if (study.sweep.axes.empty()) {
    data["tiles"] = study_tiles(means_of(study).front());
  }
  Json failures = Json::array();
  bool exact = true;
  for (const StudyPoint& point : study.points) {
    exact &= point.failed() || point.exact;
    if (point.failed() && failures.size() < kMostFailures) {
      failures.push_back(Json::array({point_name(study.sweep, point), point.error}));
    }
  }
  data["failures"] = std::move(failures);
  std::string subtitle = study_headline(study);
  if (const auto failed = std::ranges::count_if(study.points, &StudyPoint::failed); failed > 0) {
    subtitle += fmt::format(", of which {} failed", failed);
  }
  return page_of(
      {"study", study.name.empty() ? "Study" : "Study of " + study.name, subtitle, exact},
      std::move(data));
}

}  // namespace tps
