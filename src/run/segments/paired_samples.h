#pragma once

#include <algorithm>
#include <cmath>

#include "tps/metrics/metric.h"
#include "tps/metrics/statistics.h"
#include "tps/run/segments/sample_pair.h"

namespace tps {

// Reads a metric on a scale on which errors add up: a share as it is, and all else as a logarithm,
// with counts taken per second so that stretches of any length compare.
class Gauge {
 public:
  Gauge(const Metric& metric, Time duration) : metric_(metric), duration_(duration) {}

  bool is_share() const { return metric_.kind == Metric::Kind::share; }

  // From `from` to `to`; 0 if either is undefined. Each comes with its share of the run's length.
  double change(const Tally& from, double from_share, const Tally& to, double to_share) const {
    const double difference = read(to, to_share) - read(from, from_share);
    return std::isfinite(difference) ? difference : 0;
  }

  double moved(double value, double by) const {
    return is_share() ? std::clamp(value + by, 0.0, 1.0) : value * std::exp(by);
  }

 private:
  double read(const Tally& tally, double share) const {
    const double value = metric_.of(tally, duration_).value_or(std::nan(""));
    return is_share() ? value : std::log(metric_.adds_up() ? value / share : value);
  }

  const Metric& metric_;
  Time duration_;
};

// What a set of sample pairs says about the difference between two whole runs.
class PairedSamples {
 public:
  explicit PairedSamples(SamplePairs pairs) : pairs_(std::move(pairs)) {
    for (const SamplePair& pair : pairs_) {
      firsts_ += pair.first;
      seconds_ += pair.second;
      share_ += share_of(pair.end - pair.begin);
    }
  }

  bool empty() const { return pairs_.empty(); }
  std::size_t size() const { return pairs_.size(); }
  double shift(const Gauge& gauge) const { return gauge.change(firsts_, 1, seconds_, 1); }

  // From a whole run's tally to the mean of both sides.
  double shift_from(const Tally& run, const Gauge& gauge) const {
    return (gauge.change(run, 1, firsts_, share_) + gauge.change(run, 1, seconds_, share_)) / 2;
  }

  // Half the 95% range of the difference between two runs, over the sampled stretches. Each pair
  // shows what swapping one stretch does to the total.
  double noise_of_samples(const Gauge& gauge) const {
    double squares = 0;
    double sum = 0;
    for (const double effect : effects(gauge)) {
      squares += effect * effect;
      sum += effect;
    }
    // A bad route can lose packets for longer than a sample lasts. Then the effects point one way.
    const double variance =
        gauge.is_share() ? std::max(squares, (squares + sum * sum) / 2) : squares;
    return factor_for_95_percent(pairs_.size()) * std::sqrt(variance);
  }

  // What it does to the total if the change from the first sample to the last comes a little
  // earlier. Chance moves such a change as a whole, which two runs can easily fail to show.
  double effect_of_timing(const Gauge& gauge) const {
    constexpr double kShareOfRun = 0.01;
    Tally earlier = pairs_.back().first;
    for (const SamplePair& pair : std::span(pairs_).subspan(1)) {
      earlier += pair.first;
    }
    return kShareOfRun * static_cast<double>(pairs_.size()) * gauge.change(firsts_, 1, earlier, 1);
  }

  // noise_of_samples() for whole runs that part at `from`.
  double noise(const Gauge& gauge, Tick from) const {
    return noise_of_samples(gauge) * std::sqrt(share_ * share_of(kTicksPerRun - from));
  }

  // Half the 95% interval of shift().
  double error_of_shift(const Gauge& gauge) const {
    return factor_for_95_percent(pairs_.size() - 1) * standard_deviation(effects(gauge)) *
           std::sqrt(static_cast<double>(pairs_.size()));
  }

 private:
  std::vector<double> effects(const Gauge& gauge) const {
    std::vector<double> result;
    for (const SamplePair& swapped : pairs_) {
      Tally firsts;
      Tally seconds;
      for (const SamplePair& pair : pairs_) {
        firsts += &pair == &swapped ? pair.second : pair.first;
        seconds += &pair == &swapped ? pair.first : pair.second;
      }
      result.push_back(
          (gauge.change(firsts_, 1, firsts, 1) - gauge.change(seconds_, 1, seconds, 1)) / 2);
    }
    return result;
  }

  SamplePairs pairs_;
  Tally firsts_;
  Tally seconds_;
  double share_ = 0;
};

}  // namespace tps
