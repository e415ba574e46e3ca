#pragma once

#include <algorithm>

#include "tps/run/scenario.h"
#include "tps/run/ticks.h"

namespace tps {

// Where a run with stand-ins is checked against the detailed model: in ten short stretches, which
// together are a thirtieth of the time for which its rules are scheduled.
class DetailSampling {
 public:
  explicit DetailSampling(const Scenario& scenario) {
    std::vector<Tick> scheduled;
    const bool wanted = scenario.plan.estimates && !scenario.substitutions.empty();
    for (Tick tick = 0; wanted && tick < kTicksPerRun; ++tick) {
      const Time time = time_of(tick, scenario.duration());
      if (std::ranges::any_of(scenario.substitutions,
                              [&](const auto& rule) { return rule.scheduled_at(time); })) {
        scheduled.push_back(tick);
      }
    }
    scheduled_ticks_ = static_cast<Tick>(scheduled.size());
    for (std::size_t sample = 0; sample < kSamples && !scheduled.empty(); ++sample) {
      begins_.push_back(scheduled[(2 * sample + 1) * scheduled.size() / (2 * kSamples)]);
    }
  }

  bool begins_at(Tick tick) const { return std::ranges::binary_search(begins_, tick); }
  Tick length() const { return 1 + scheduled_ticks_ / (30 * Tick{kSamples}); }
  double scheduled_share() const { return share_of(scheduled_ticks_); }

 private:
  static constexpr std::size_t kSamples = 10;

  std::vector<Tick> begins_;
  Tick scheduled_ticks_ = 0;
};

}  // namespace tps
