#include "tps/output/comparison.h"

#include <fmt/format.h>

#include <numeric>

#include "tps/metrics/metric.h"

namespace tps {
namespace {

std::optional<double> relative_error(std::optional<double> value, std::optional<double> reference) {
  if (value == reference) {
    return 0;
  }
  if (!value || !reference || *reference == 0) {
    return std::nullopt;
  }
  return (*value - *reference) / *reference;
}

SegmentError segment_error(const SegmentReport& segment, const Activity& reference, Time duration) {
  const auto error_in = [&](std::uint64_t Activity::*count) {
    return relative_error(segment.activity.*count, reference.*count);
  };
  return {{time_of(segment.begin, duration), time_of(segment.end, duration)},
          error_in(&Activity::delivered),
          error_in(&Activity::routing_bytes),
          error_in(&Activity::frames_sent)};
}

std::vector<SegmentError> errors_against(const RunRecord& run, const Outcome& serial) {
  std::vector<SegmentError> errors;
  for (const SegmentReport& segment : run.segments) {
    const Activity truth = std::accumulate(serial.ticks.begin() + segment.begin,
                                           serial.ticks.begin() + segment.end, Activity());
    errors.push_back(segment_error(segment, truth, run.duration));
  }
  return errors;
}

// Possible if the cuts are the same, or if the other run is a serial one that the store has.
std::vector<SegmentError> errors_against(const RunRecord& run, const RunRecord& other,
                                         const RunContext& context) {
  std::vector<SegmentError> errors;
  if (run.duration != other.duration) {
    return errors;
  }
  if (std::ranges::equal(run.segments, other.segments, {}, &SegmentReport::end,
                         &SegmentReport::end)) {
    for (std::size_t number = 0; number < run.segments.size(); ++number) {
      errors.push_back(
          segment_error(run.segments[number], other.segments[number].activity, run.duration));
    }
    return errors;
  }
  const auto serial = other.exact ? find_ground_truth(other.truth_digest, context) : std::nullopt;
  return serial ? errors_against(run, *serial) : errors;
}

void compare_with_truth(const RunFolder& folder, const RunContext& context,
                        Comparison& comparison) {
  const RunRecord& run = comparison.run;
  // A stored truth serves even if the input files are gone.
  std::optional<Outcome> serial = find_ground_truth(run.truth_digest, context);
  if (!serial) {
    serial = obtain_ground_truth(folder.read_scenario(), context);
  }
  comparison.against_truth = true;
  comparison.reference = {.name = "serial",
                          .exact = true,
                          .fingerprint = serial->stretch.tally.fingerprint,
                          .duration = run.duration,
                          .figures = figures_of(serial->stretch.tally, run.duration),
                          .slowest_segment = serial->cpu,
                          .cold_chain = serial->cpu};
  comparison.segments = errors_against(run, *serial);
}

void locate_difference(const ComparisonRequest& request, const RunContext& context,
                       const Warn& warn, Comparison& comparison) {
  try {
    const Rerun run{request.run.read_scenario(), comparison.run.rounds};
    const Rerun reference{
        request.other ? request.other->read_scenario() : run.scenario.ground_truth(),
        comparison.reference.rounds};
    comparison.first_difference = find_first_difference(run, reference, context);
    if (!comparison.first_difference) {
      warn(
          "repeated now, the two runs agree; so one was edited, or made by another version of tps");
    }
  } catch (const InputError& error) {
    warn(fmt::format("the first difference cannot be found: {}", error.what()));
  }
}

std::string verdict_over_seeds(const SeedStudy& study, std::span<const std::string> judged) {
  std::vector<std::string> slight;
  std::vector<std::string> serious;
  for (const std::string& key : judged) {
    const std::optional<SeedError>& error = study.errors[metric_number(key)];
    if (error && error->verdict() != SeedError::Verdict::no_bias_found) {
      (error->verdict() == SeedError::Verdict::biased ? serious : slight)
          .push_back(fmt::format("{} ({:+.1f}%)", metric_named(key).label, 100 * error->mean));
    }
  }
  if (!serious.empty()) {
    return fmt::format(
        "The plan is biased, by more than chance moves a serial run, in {}. "
        "Use a fuller history, more warm-up or more rounds.",
        fmt::join(serious, ", "));
  }
  if (!slight.empty()) {
    return fmt::format("The plan is biased in {}, but by less than chance moves a serial run.",
                       fmt::join(slight, ", "));
  }
  return fmt::format("{} seeds show no bias: the errors are what chance would give.", study.seeds);
}

}  // namespace

bool Comparison::should_be_equal() const {
  return (run.exact && reference.exact) || (run.scenario_digest == reference.scenario_digest &&
                                            run.plan_digest == reference.plan_digest);
}

std::optional<double> Comparison::error(std::size_t metric) const {
  return relative_error(run.figures[metric], reference.figures[metric]);
}

std::vector<std::string> Comparison::exceeding(double tolerance) const {
  std::vector<std::string> keys;
  for (const std::string& key : judged) {
    const std::size_t number = metric_number(key);
    const std::optional<SeedError> over_seeds = seeds ? seeds->errors[number] : std::nullopt;
    const std::optional<double> found = over_seeds ? over_seeds->mean : error(number);
    if (!found || std::abs(*found) > tolerance) {
      keys.push_back(key);
    }
  }
  return keys;
}

std::string Comparison::verdict() const {
  if (seeds) {
    return verdict_over_seeds(*seeds, judged);
  }
  if (identical()) {
    return "The runs are identical.";
  }
  if (against_truth && !run.exact) {
    return "One pair of runs cannot tell bias from noise, since serial runs differ too. --seeds 20 "
           "can.";
  }
  return "The runs differ.";
}

Comparison compare(const ComparisonRequest& request, const RunContext& context, const Warn& warn) {
  Comparison comparison{.run = request.run.read_record(), .judged = request.judged};
  if (request.other) {
    comparison.reference = request.other->read_record();
    comparison.segments = errors_against(comparison.run, comparison.reference, context);
  } else {
    compare_with_truth(request.run, context, comparison);
  }
  if (request.seeds > 0) {
    comparison.seeds = study_seeds(request.run.read_scenario(), request.seeds, context);
  }
  if (!comparison.identical() && (request.wants_first_difference || comparison.should_be_equal())) {
    locate_difference(request, context, warn, comparison);
  }
  return comparison;
}

}  // namespace tps
