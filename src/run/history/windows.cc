#include "tps/run/history/windows.h"

#include "tps/run/history/history.h"

namespace tps {
namespace {

// Few, because each must be longer than the effects of chance last.
constexpr std::size_t kSampleCount = 6;

void place_samples(std::vector<Window>& windows) {
  const std::size_t sampled = std::min(kSampleCount, windows.size());
  for (std::size_t number = 0; number < sampled; ++number) {
    Window& window = windows[(2 * number + 1) * windows.size() / (2 * sampled)];
    const Tick length = window.end - window.grown_up;
    const Tick count = std::min(length, static_cast<Tick>((kSampleCount + sampled - 1) / sampled));
    for (Tick bound = 0; bound <= count; ++bound) {
      window.sample_bounds.push_back(window.grown_up + length * bound / count);
    }
  }
}

}  // namespace

std::vector<Window> windows_over_past(const Scenario& scenario) {
  const Cuts cuts = cut_by_time(scenario.plan.segments);
  const Time past = scenario.plan.window;
  const Time segment = scenario.duration() / scenario.plan.segments;
  std::vector<Window> windows;
  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    const Time start = start_time(scenario, cuts[cut]);
    if (windows.empty() || (start - windows.back().begin + segment) / 2 > past) {
      windows.push_back({.begin = std::max(Time{}, start - past), .first = cuts[cut - 1]});
    }
    windows.back().end = cuts[cut];
    if (start > Time{} && cuts[cut] < kTicksPerRun) {
      windows.back().starts.push_back(start);
    }
  }
  for (Window& window : windows) {
    const Time old_enough = window.begin > Time{} ? window.begin + past / 4 * 3 : Time{};
    window.grown_up = window.first;
    while (window.grown_up + 1 < window.end &&
           time_of(window.grown_up, scenario.duration()) < old_enough) {
      ++window.grown_up;
    }
  }
  place_samples(windows);
  return windows;
}

}  // namespace tps
