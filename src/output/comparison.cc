#include "tps/output/comparison.h"

#include <fmt/format.h>

#include "tps/metrics/metric.h"
#include "tps/run/ground_truth.h"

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

// Over the intervals of the timeline that lie within each segment.
std::vector<SegmentError> segment_errors(const RunRecord& run, const RunRecord& reference) {
  std::vector<SegmentError> errors;
  if (run.duration != reference.duration) {
    return errors;
  }
  for (const SegmentReport& segment : run.segments) {
    const Interval span{time_of(segment.begin, run.duration), time_of(segment.end, run.duration)};
    const Interval counted{span.begin, segment.end == kTicksPerRun ? kNever : span.end};
    const IntervalTally ours = run.timeline.sum_within(counted);
    const IntervalTally theirs = reference.timeline.sum_within(counted);
    const auto error_in = [&](std::uint64_t IntervalTally::*count) {
      return theirs == IntervalTally() ? std::nullopt : relative_error(ours.*count, theirs.*count);
    };
    errors.push_back({span, error_in(&IntervalTally::delivered),
                      error_in(&IntervalTally::routing_bytes),
                      error_in(&IntervalTally::frames_sent)});
  }
  return errors;
}

RunRecord truth_of(const RunFolder& folder, const RunRecord& run, const RunContext& context) {
  // A stored truth serves even if the input files are gone.
  std::optional<GroundTruth> serial = find_ground_truth(run.truth_address, context);
  if (!serial) {
    serial = obtain_ground_truth(folder.read_scenario(context.store), context);
  }
  return {.name = "serial",
          .model = run.model,  // which is part of the address
          .exact = true,
          .fingerprint = serial->tally.fingerprint,
          .duration = run.duration,
          .figures = figures_of(serial->tally, run.duration),
          .timeline = std::move(serial->timeline),
          .slowest_segment = serial->cpu,
          .cold_chain = serial->cpu};
}

void locate_difference(const ComparisonRequest& request, const RunContext& context,
                       const Warn& warn, Comparison& comparison) {
  try {
    const Rerun run{request.run.read_scenario(context.store), comparison.run.rounds};
    const Rerun reference{
        request.other ? request.other->read_scenario(context.store) : run.scenario.ground_truth(),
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
  const bool same_plan =
      run.scenario_digest == reference.scenario_digest && run.plan_digest == reference.plan_digest;
  return run.model == reference.model && ((run.exact && reference.exact) || same_plan);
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
  Comparison comparison{
      .run = request.run.read_record(), .against_truth = !request.other, .judged = request.judged};
  comparison.reference =
      request.other ? request.other->read_record() : truth_of(request.run, comparison.run, context);
  if (comparison.run.model != kModelVersion || comparison.reference.model != kModelVersion) {
    warn(fmt::format("{} is of model {} and {} of model {}, and this tps has model {}",
                     comparison.run.name, comparison.run.model, comparison.reference.name,
                     comparison.reference.model, kModelVersion));
  }
  comparison.segments = segment_errors(comparison.run, comparison.reference);
  if (request.seeds > 0) {
    comparison.seeds =
        study_seeds(request.run.read_scenario(context.store), request.seeds, context);
  }
  if (!comparison.identical() && (request.wants_first_difference || comparison.should_be_equal())) {
    locate_difference(request, context, warn, comparison);
  }
  return comparison;
}

}  // namespace tps
