#include "tps/output/study_tables.h"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>
#include "tps/output/csv.h"
#include "tps/output/result_tables.h"
#include "tps/output/text_format.h"
#include "tps/run/study/means.h"

namespace tps {
namespace {

std::vector<std::string> swept_keys(const Sweep& sweep, std::initializer_list<std::string> then) {
  std::vector<std::string> keys;
  for (const Sweep::Axis& axis : sweep.axes) {
    keys.push_back(axis.key);
  }
  keys.insert(keys.end(), then);
  return keys;
}

void add_values(Csv& table, std::span<const std::string> values) {
  for (const std::string& value : values) {
    table.value(value);
  }
}

void add_figures(Csv& table, const StudyPoint& point) {
  for (std::size_t metric = 0; metric < all_metrics().size(); ++metric) {
    const std::optional<double> figure = point.failed() ? std::nullopt : point.figures[metric];
    figure&& all_metrics()[metric].adds_up() ? table.count(static_cast<std::uint64_t>(*figure))
                                             : table.number(figure);
  }
  for (const std::uint64_t drops : point.drops) {
    point.failed() ? table.number({}) : table.count(drops);
  }
}

std::string format_mean(const Metric& metric, const std::optional<Mean>& mean) {
  if (!mean) {
    return "-";
  }
  const std::string value = format_figure(metric, mean->value);
  return mean->interval ? fmt::format("{} ± {}", value,
                                      format_figure(metric, mean->interval->high - mean->value))
                        : value;
}

std::string means_table(const Study& study) {
  constexpr std::array kShown{"delivery_ratio", "throughput_bps", "median_delay_s",
                              "routing_bytes"};
  std::vector<std::string> header = swept_keys(study.sweep, {"runs"});
  for (const char* key : kShown) {
    header.emplace_back(metric_named(key).label);
  }
  TextTable table(std::string(study.sweep.axes.size(), 'l') + std::string(1 + kShown.size(), 'r') +
                  'l');
  table.add(header);
  for (const CombinationMeans& combination : means_of(study)) {
    std::vector<std::string> row = combination.values;
    row.push_back(std::to_string(combination.runs));
    for (const char* key : kShown) {
      row.push_back(format_mean(metric_named(key), combination.means[metric_number(key)]));
    }
    row.emplace_back(combination.exact ? "" : "approximate");
    table.add(std::move(row));
  }
  return table.text() +
         (study.sweep.seeds.size() > 1 ? "\n  Means over the seeds, with 95% intervals.\n" : "");
}

std::string dry_run_table(const Study& study) {
  TextTable table("ll");
  for (const StudyPoint& point : study.points) {
    table.add(
        {point_name(study.sweep, point), point.failed() ? "would fail" : describe(point.forecast)});
  }
  const auto missing = std::ranges::count_if(study.points, [](const StudyPoint& point) {
    return !point.failed() && (point.forecast.share_reused < 1 || point.forecast.is_guess);
  });
  return fmt::format(
      "{}\n  {} would be computed. Runs of this study can also draw on each other.\n", table.text(),
      counted(missing, "run"));
}

std::string cost_line(const Study& study) {
  const auto stored = std::ranges::count_if(study.points, &StudyPoint::was_stored);
  const auto failed = std::ranges::count_if(study.points, &StudyPoint::failed);
  std::uint64_t reused = 0;
  std::uint64_t executed = 0;
  for (const StudyPoint& point : study.points) {
    reused += point.events_reused;
    executed += point.events_executed;
  }
  return fmt::format(
      "  {} computed, {} already stored, {} failed; {} of the events reused; {} wall, {} CPU\n",
      std::ssize(study.points) - stored - failed, stored, failed,
      format_share(reused, reused + executed), format_seconds(study.wall.count()),
      format_seconds(study.usage.cpu.count()));
}

}  // namespace

std::string runs_csv(const Study& study) {
  std::vector<std::string> columns = swept_keys(study.sweep, {"seed", "exact", "fingerprint"});
  for (const Metric& metric : all_metrics()) {
    columns.emplace_back(metric.key);
  }
  columns = with_drop_columns(std::move(columns));
  columns.emplace_back("error");
  Csv table(columns);
  for (const StudyPoint& point : study.points) {
    add_values(table, study.sweep.values_of(point.combination));
    table.value(std::to_string(point.seed));
    point.failed() ? table.text("").text("")
                   : table.text(point.exact ? "true" : "false")
                         .text(fmt::format("{:016x}", point.fingerprint));
    add_figures(table, point);
    table.text(point.error).end_row();
  }
  return table.take();
}

std::string means_csv(const Study& study) {
  Csv table(swept_keys(study.sweep, {"exact", "metric", "runs", "mean", "low", "high"}));
  for (const CombinationMeans& combination : means_of(study)) {
    for (std::size_t metric = 0; metric < all_metrics().size(); ++metric) {
      if (const std::optional<Mean>& mean = combination.means[metric]) {
        add_values(table, combination.values);
        table.text(combination.exact ? "true" : "false")
            .text(all_metrics()[metric].key)
            .count(mean->runs)
            .number(mean->value);
        mean->interval ? table.number(mean->interval->low).number(mean->interval->high)
                       : table.number({}).number({});
        table.end_row();
      }
    }
  }
  return table.take();
}

std::string study_headline(const Study& study) {
  return fmt::format("{} × {} = {}", counted(study.sweep.combinations(), "combination"),
                     counted(study.sweep.seeds.size(), "seed"),
                     counted(study.points.size(), "run"));
}

std::string study_summary(const Study& study) {
  return fmt::format("Study: {}\n\n{}", study_headline(study),
                     study.dry_run ? dry_run_table(study) : means_table(study) + cost_line(study));
}

std::string point_name(const Sweep& sweep, const StudyPoint& point) {
  std::string name;
  const std::vector<std::string> values = sweep.values_of(point.combination);
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    name += fmt::format("{}={} ", sweep.axes[axis].key, values[axis]);
  }
  return name + fmt::format("seed={}", point.seed);
}

std::string point_line(const Sweep& sweep, const StudyPoint& point) {
  if (point.failed()) {
    return point_name(sweep, point) + ": failed";
  }
  return fmt::format("{}: {}", point_name(sweep, point),
                     point.was_stored()
                         ? "stored"
                         : fmt::format("computed, {} reused",
                                       format_share(point.events_reused,
                                                    point.events_reused + point.events_executed)));
}

std::string describe(const Forecast& forecast) {
  if (forecast.share_reused == 0) {
    return forecast.builds_history ? "compute, with its history" : "compute";
  }
  if (forecast.share_reused >= 1 && !forecast.is_guess) {
    return "stored";
  }
  return fmt::format("compute, reusing {}{:.0f}%", forecast.is_guess ? "perhaps " : "",
                     100 * forecast.share_reused);
}

}  // namespace tps
