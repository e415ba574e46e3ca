#include "tps/run/segments/estimate.h"

#include <cmath>
#include <numeric>

#include "tps/metrics/metric.h"
#include "tps/run/segments/detail_sampling.h"
#include "tps/run/segments/paired_samples.h"

namespace tps {
namespace {

// The others follow from these, or are not subject to chance.
constexpr std::array kEstimated{"delivery_ratio",  "mean_delay_s",  "median_delay_s", "mean_hops",
                                "routing_packets", "routing_bytes", "frames_sent"};

Tally tally_of(const Activity& activity) {
  return {.sent = activity.sent,
          .delivered = activity.delivered,
          .routing_packets = activity.routing_packets,
          .routing_bytes = activity.routing_bytes,
          .frames_sent = activity.frames_sent};
}

Tally sum_of(std::span<const Activity> ticks) {
  return tally_of(std::accumulate(ticks.begin(), ticks.end(), Activity()));
}

// Each seam's first ticks: as the segment after it saw them, and as the one before it did.
SamplePairs seam_pairs(const Past& past, const Rounds& rounds) {
  SamplePairs pairs;
  const auto& segments = rounds.segments();
  for (std::size_t next = 1; next < segments.size(); ++next) {
    const std::span overlap(segments[next - 1].outcome.overlap);
    const std::span head(segments[next].outcome.ticks);
    const std::size_t length = std::min(overlap.size(), head.size());
    if (!segments[next].exact && length > 0) {
      const Tick begin = past.history.cuts[next];
      pairs.push_back({begin, begin + static_cast<Tick>(length), sum_of(head.first(length)),
                       sum_of(overlap.first(length))});
    }
  }
  return pairs;
}

SamplePairs detail_pairs(const Rounds& rounds) {
  SamplePairs pairs;
  for (const Rounds::Segment& segment : rounds.segments()) {
    std::ranges::copy(segment.outcome.detail_samples, std::back_inserter(pairs));
  }
  return pairs;
}

// What is left of a shift once the margin of its noise is taken off.
double significant_part(double shift, double margin) {
  return std::copysign(std::max(0.0, std::abs(shift) - margin), shift);
}

class Estimator {
 public:
  Estimator(const Scenario& scenario, const Past& past, const Rounds& rounds)
      : scenario_(scenario),
        total_(rounds.total().tally),
        reference_(past.reference),
        seams_(scenario.is_judged_by_seams() ? seam_pairs(past, rounds) : SamplePairs()),
        details_(detail_pairs(rounds)),
        detail_share_(DetailSampling(scenario).scheduled_share()) {
    const Time memory = scenario.memory();
    const Cuts& cuts = past.history.cuts;
    for (std::size_t number = 0; number < rounds.segments().size(); ++number) {
      const Rounds::Segment& segment = rounds.segments()[number];
      all_fates_ += segment.outcome.stretch.all_fates();
      if (!segment.exact) {
        const Time whole_past = time_of(cuts[number], scenario.duration());
        young_ |= segment.age < std::min(memory, whole_past);
        first_inexact_ = std::min(first_inexact_, cuts[number]);
        const double faded = std::min(1.0, to_seconds(segment.detailed_age) / to_seconds(memory));
        history_influence_ += share_of(cuts[number + 1] - cuts[number]) * (1 - faded);
      }
    }
  }

  Estimate estimate() const {
    Estimate result{.young_starts = young_};
    for (const char* key : kEstimated) {
      const Metric& metric = metric_named(key);
      const std::optional<double> value = metric.of(total_, scenario_.duration());
      if (value && has_evidence_on(metric)) {
        const Gauge gauge(metric, scenario_.duration());
        const double margin = noise(gauge);
        const double shift = bias(gauge);
        result.intervals[key] = {gauge.moved(*value, std::min(0.0, shift) - margin),
                                 gauge.moved(*value, std::max(0.0, shift) + margin)};
        if (gauge.is_share()) {
          add_what_follows(*value, shift, result);
        }
      }
    }
    return result;
  }

 private:
  // Overlaps at the seams count packets, but do not time them.
  bool has_evidence_on(const Metric& metric) const {
    return !reference_.empty() || details_.size() > 1 ||
           (seams_.size() > 1 && (metric.adds_up() || metric.kind == Metric::Kind::share));
  }

  double noise(const Gauge& gauge) const {
    double widest = 0;
    if (!reference_.empty()) {
      const double timing =
          factor_for_95_percent(reference_.size()) * reference_.effect_of_timing(gauge);
      widest = std::hypot(reference_.noise(gauge, first_inexact_),
                          timing * share_of(kTicksPerRun - first_inexact_));
    } else if (seams_.size() > 1) {
      widest = seams_.noise(gauge, first_inexact_);
    }
    if (details_.size() > 1) {
      widest = std::max(widest, detail_share_ * details_.error_of_shift(gauge));
    }
    return widest;
  }

  // Towards the serial run.
  double bias(const Gauge& gauge) const {
    // Packets that were lost at seams have counterparts there that nobody counted.
    double shift = gauge.change(total_, 1, all_fates_, 1) + detail_share_ * details_.shift(gauge);
    if (seams_.size() > 1) {
      shift += significant_part(seams_.shift(gauge), seams_.error_of_shift(gauge));
    }
    if (reference_.empty() || scenario_.history_has_other_inputs()) {
      return shift;
    }
    const double to_reference = reference_.shift_from(all_fates_, gauge);
    if (young_) {
      return shift + to_reference;
    }
    // Segments undo most of the abstract link's error. What they keep is at most what they undid.
    const double undone = significant_part(-to_reference, reference_.noise_of_samples(gauge));
    return shift + (gauge.is_share() ? undone * history_influence_ : 0);
  }

  void add_what_follows(double delivery_ratio, double shift, Estimate& result) const {
    const Range delivery = result.intervals.at("delivery_ratio");
    const auto sent = static_cast<double>(total_.sent);
    result.intervals["loss_ratio"] = {1 - delivery.high, 1 - delivery.low};
    result.intervals["delivered"] = {sent * delivery.low, sent * delivery.high};
    if (delivery_ratio > 0) {
      const double per_share =
          metric_named("throughput_bps").of(total_, scenario_.duration()).value() / delivery_ratio;
      result.intervals["throughput_bps"] = {per_share * delivery.low, per_share * delivery.high};
    }
    const double serial = std::clamp(delivery_ratio + shift, 0.0, 1.0);
    result.bias =
        std::abs(serial - delivery_ratio) / std::max(1 / sent, std::min(serial, 1 - serial));
  }

  const Scenario& scenario_;
  Tally total_;
  Tally all_fates_;  // also of the packets that segments inherited from their history
  PairedSamples reference_;
  PairedSamples seams_;
  PairedSamples details_;
  double detail_share_;
  Tick first_inexact_ = kTicksPerRun;
  double history_influence_ = 0;  // from 0 to 1
  bool young_ = false;
};

}  // namespace

Estimate estimate_serial_run(const Scenario& scenario, const Past& past, const Rounds& rounds) {
  return Estimator(scenario, past, rounds).estimate();
}

}  // namespace tps
