#include "tps/run/seed_study.h"

#include "tps/metrics/metric.h"
#include "tps/run/ground_truth.h"

namespace tps {
namespace {

using Figure = std::optional<double>;

std::optional<SeedError> error_of(std::size_t metric, std::span<const Team::Parts> runs) {
  std::vector<double> serial;
  std::vector<double> differences;
  for (const Team::Parts& run : runs) {
    const Figure planned = from_plain_bytes<Figure>(run.front()).at(metric);
    const Figure truth = from_plain_bytes<Figure>(run.back()).at(metric);
    if (!planned || !truth) {
      return std::nullopt;
    }
    serial.push_back(*truth);
    differences.push_back(*planned - *truth);
  }
  const double scale = mean_of(serial);
  if (scale == 0) {
    return std::nullopt;
  }
  const Range interval = interval_of_mean(differences);
  return SeedError{mean_of(differences) / scale,
                   {interval.low / scale, interval.high / scale},
                   standard_deviation(serial) / scale};
}

}  // namespace

SeedError::Verdict SeedError::verdict() const {
  if (interval.contains(0)) {
    return Verdict::no_bias_found;
  }
  return std::abs(mean) < serial_spread ? Verdict::bias_below_noise : Verdict::biased;
}

SeedStudy study_seeds(const Scenario& scenario, std::uint32_t seeds, const RunContext& context) {
  const Time duration = scenario.duration();
  ProgressMeter meter(context, "seeds", to_seconds(duration) * seeds);
  // Whole runs side by side are cheaper than the segments of one run after another's.
  const std::vector<Team::Parts> runs = context.team.map(seeds, [&](std::size_t number) {
    Team alone(1);
    const RunContext own = context.with_team(alone);
    Scenario reseeded = scenario.with_chance_seed(
        Seed{static_cast<std::uint64_t>(scenario.chance_seed()) + number});
    reseeded.plan.estimates = reseeded.plan.tolerance.has_value();
    const Figures planned = figures_of(run_scenario(reseeded, own).tally, duration);
    const Figures truth = figures_of(obtain_ground_truth(reseeded, own).tally, duration);
    meter.advance(duration);
    return Team::Parts{to_plain_bytes<Figure>(planned), to_plain_bytes<Figure>(truth)};
  });

  SeedStudy study{seeds};
  for (std::size_t metric = 0; metric < all_metrics().size(); ++metric) {
    study.errors.push_back(error_of(metric, runs));
  }
  return study;
}

}  // namespace tps
