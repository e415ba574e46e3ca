#include <fmt/core.h>

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "tps/output/report/page.h"
#include "tps/output/report/report.h"
#include "tps/output/text_format.h"

namespace tps {

namespace {

constexpr std::array kPlotted{"delivery_ratio",  "loss_ratio",    "throughput_bps",
                              "median_delay_s",  "mean_delay_s",  "mean_hops",
                              "routing_packets", "routing_bytes", "frames_sent"};

Json side_json(const RunRecord& run) {
  return {{"name", run.name},
          {"duration_s", to_seconds(run.duration)},
          {"timeline", timeline_json(run.timeline)},
          {"segments", segments_json(run.segments, run.duration)}};
}

// Null if the error is undefined.
Json error_json(const Comparison& comparison, const std::string& key) {
  const std::size_t number = metric_number(key);
  const std::string_view label = metric_named(key).label;
  if (comparison.seeds) {
    const std::optional<SeedError>& error = comparison.seeds->errors[number];
    return !error ? Json()
                  : Json{{"label", label},
                         {"error", error->mean},
                         {"interval", {error->interval.low, error->interval.high}},
                         {"band", {-error->serial_spread, error->serial_spread}}};
  }
  const std::optional<double> error = comparison.error(number);
  const double reference = comparison.reference.figures[number].value_or(0);
  if (!error || reference == 0) {
    return {};
  }
  Json json{{"label", label}, {"error", *error}};
  if (const auto range = comparison.run.estimate.find(key);
      range != comparison.run.estimate.end() && comparison.against_truth) {
    // The errors for which the serial value would lie within the interval.
    const double value = comparison.run.figures[number].value_or(0);
    json["band"] = {(value - range->second.high) / reference,
                    (value - range->second.low) / reference};
  }
  return json;
}

std::string band_note(const Comparison& comparison) {
  if (comparison.seeds) {
    return fmt::format(
        "Mean errors over {} seeds, with 95% intervals. The band is one standard deviation of the "
        "serial runs.",
        comparison.seeds->seeds);
  }
  if (comparison.against_truth && !comparison.run.estimate.empty()) {
    return "The band is the run's own 95% estimate. tpsdiff --seeds 20 measures it.";
  }
  return comparison.identical()
             ? ""
             : "One pair of runs gives no noise band. tpsdiff --seeds does, and so does a study.";
}

Json comparison_tiles(const Comparison& comparison) {
  Json tiles;
  for (const std::string& key : comparison.judged) {
    const Metric& metric = metric_named(key);
    const std::size_t number = metric_number(key);
    tiles.push_back(
        tile(metric.label, format_error(comparison.error(number)),
             fmt::format("{} against {}", format_figure(metric, comparison.run.figures[number]),
                         format_figure(metric, comparison.reference.figures[number]))));
  }
  tiles.push_back(
      tile("speed-up", fmt::format("{:.1f} ×", comparison.use_phase_speedup()),
           fmt::format("{:.1f} cold; one worker per segment", comparison.cold_speedup())));
  return tiles;
}

}  // namespace

std::string comparison_report(const Comparison& comparison) {
  Json data{{"verdict", comparison.verdict()},
            {"tiles", comparison_tiles(comparison)},
            {"runs", {side_json(comparison.run), side_json(comparison.reference)}},
            {"band_note", band_note(comparison)},
            {"errors", Json::array()}};
  for (const char* key : kPlotted) {
    if (Json error = error_json(comparison, key); !error.is_null()) {
      data["errors"].push_back(std::move(error));
    }
  }
  for (std::size_t number = 0; number < all_metrics().size(); ++number) {
    const Metric& metric = all_metrics()[number];
    data["metrics"].push_back({metric.label, or_null(comparison.run.figures[number]),
                               or_null(comparison.reference.figures[number]),
                               or_null(comparison.error(number)), kind_name(metric)});
  }
  const RunRecord& run = comparison.run;
  const std::string title =
      fmt::format("{} against {}", run.name,
                  comparison.against_truth ? "the serial run" : comparison.reference.name);
  const std::string subtitle =
      fmt::format("{} s in {}", to_seconds(run.duration), counted(run.segments.size(), "segment"));
  return page_of({"comparison", title, subtitle, run.exact && comparison.reference.exact},
                 std::move(data));
}

}  // namespace tps
