#include "tps/run/history/cuts.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tps {
namespace {

class WorkProfile {
 public:
  // Each tick gets the mean of those within `blur`. Otherwise cuts would seek out the instants just
  // before a burst, and start states would not be typical ones.
  WorkProfile(std::span<const std::uint64_t> work, Tick warmup, Tick blur)
      : before_(work.size() + 1), warmup_(warmup) {
    std::partial_sum(work.begin(), work.end(), before_.begin() + 1);
    const std::vector<std::uint64_t> raw = before_;
    for (Tick tick = 0; tick < kTicksPerRun; ++tick) {
      const Tick low = std::max(0, tick - blur);
      const Tick high = std::min(kTicksPerRun, tick + blur + 1);
      before_[tick + 1] = before_[tick] + (raw[high] - raw[low]) / (high - low);
    }
  }

  std::uint64_t of(Tick begin, Tick end) const {
    return before_[end] - before_[std::max(0, begin - warmup_)];
  }

  std::uint64_t costliest(const Cuts& cuts) const {
    std::uint64_t most = 0;
    for (std::size_t segment = 0; segment + 1 < cuts.size(); ++segment) {
      most = std::max(most, of(cuts[segment], cuts[segment + 1]));
    }
    return most;
  }

  // Every segment but the last is as long as the budget allows, and leaves a tick for each later
  // one.
  Cuts fill_up_to(std::uint64_t budget, Tick segments) const {
    Cuts cuts{0};
    for (Tick later = segments - 1; later > 0; --later) {
      Tick end = cuts.back() + 1;
      while (end < kTicksPerRun - later && of(cuts.back(), end + 1) <= budget) {
        ++end;
      }
      cuts.push_back(end);
    }
    cuts.push_back(kTicksPerRun);
    return cuts;
  }

 private:
  std::vector<std::uint64_t> before_;
  Tick warmup_;
};

}  // namespace

Cuts cut_by_time(std::uint32_t segments) {
  Cuts cuts;
  for (std::uint32_t cut = 0; cut <= segments; ++cut) {
    cuts.push_back(static_cast<Tick>(kTicksPerRun * cut / segments));
  }
  return cuts;
}

Cuts cut_by_work(std::uint32_t segments, std::span<const std::uint64_t> work, Tick warmup,
                 double least_gain) {
  const WorkProfile profile(work, warmup, kTicksPerRun / static_cast<Tick>(4 * segments));
  Cuts best = cut_by_time(segments);
  std::uint64_t too_little = 0;
  const auto tenths_left = static_cast<std::uint64_t>(std::lround(10 * (1 - least_gain)));
  std::uint64_t enough = profile.costliest(best) / 10 * tenths_left;
  for (std::uint64_t budget = enough; too_little < budget;
       budget = std::midpoint(too_little, enough)) {
    Cuts cuts = profile.fill_up_to(budget, static_cast<Tick>(segments));
    if (profile.costliest(cuts) <= budget) {
      best = std::move(cuts);
      enough = budget;
    } else {
      too_little = budget;
    }
  }
  return best;
}

}  // namespace tps
