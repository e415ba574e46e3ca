#include "tps/run/segments/run_out.h"

#include <algorithm>
#include <vector>

namespace tps {
namespace {

// The fates of the segment's packets that have come since its end.
struct Latecomers {
  const std::vector<Fate>& fates;
  std::size_t awaited;

  bool all_here() const { return fates.size() >= awaited; }
};

// While they keep arriving, for at most the segment's length again.
bool worth_going_on(const Latecomers& latecomers, Interval segment, Time now) {
  constexpr Time kInTransit = std::chrono::milliseconds(300);
  const auto last = std::find_if(latecomers.fates.rbegin(), latecomers.fates.rend(),
                                 [](const Fate& fate) { return fate.delivered(); });
  const Time last_delivery = last == latecomers.fates.rend() ? segment.end : last->record.time;
  const Time patience =
      std::max({kInTransit, segment.length() / 100, (last_delivery - segment.end) / 2});
  return !latecomers.all_here() && now - segment.end < segment.length() &&
         now - last_delivery < patience;
}

// Packets that wait for an on-demand route may take long. Without other traffic that costs little,
// but it would flatter a network in which they wait because of that traffic.
Time quiet_wait(const Scenario& scenario, const Tally& segment) {
  constexpr Time kCongestedDelay = std::chrono::milliseconds(120);
  const bool congested = segment.delays.quantile(0.5).value_or(Time{}) > kCongestedDelay;
  return scenario.wireless && !congested ? scenario.wireless->protocol->longest_discovery()
                                         : Time{};
}

}  // namespace

Activity run_tick(Simulation& network, Tick tick, Time duration) {
  const Activity before = network.recorder().activity();
  network.run_until(time_of(tick + 1, duration));
  return network.recorder().activity() - before;
}

Time run_out(Simulation& network, const Scenario& scenario, Tick begin, Tick end,
             Tick least_overlap, Outcome& outcome) {
  const Time duration = scenario.duration();
  const Interval segment{time_of(begin, duration), time_of(end, duration)};
  const Latecomers latecomers{network.recorder().current_stretch().inherited,
                              outcome.stretch.opened.size() + outcome.stretch.still_open.size()};
  for (Tick tick = end; tick < kTicksPerRun && (tick < end + least_overlap ||
                                                worth_going_on(latecomers, segment, network.now()));
       ++tick) {
    outcome.overlap.push_back(run_tick(network, tick, duration));
  }

  const Time silenced = network.now();
  const Time give_up = std::min(duration, silenced + quiet_wait(scenario, outcome.stretch.tally));
  network.silence_flows();
  while (!latecomers.all_here() && network.now() < give_up) {
    network.run_until(std::min<Time>(give_up, network.now() + std::chrono::milliseconds(250)));
  }
  outcome.run_out = latecomers.fates;
  return silenced;
}

}  // namespace tps
