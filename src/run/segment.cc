#include "tps/run/segment.h"

#include "tps/run/history.h"

namespace tps {
namespace {

Activity run_tick(Network& network, Tick tick, Time duration) {
  const Activity before = network.recorder().activity();
  network.run_until(time_of(tick + 1, duration));
  return network.recorder().activity() - before;
}

// Settles the packets that are still under way, and shows how well the next segment's start fits.
void run_out(Network& network, const SegmentTask& task, Time duration, Outcome& outcome) {
  constexpr Tick kOverlapsPerSegment = 10;
  const Tick length = (task.end - task.begin + kOverlapsPerSegment - 1) / kOverlapsPerSegment;
  for (Tick tick = task.end; tick < std::min(task.end + length, kTicksPerRun); ++tick) {
    outcome.overlap.push_back(run_tick(network, tick, duration));
  }
  outcome.run_out = network.recorder().take_stretch().inherited;
}

}  // namespace

std::unique_ptr<Network> warm_up(const Scenario& scenario, const SearchFactory& make_search,
                                 Tick begin, const Packed& state) {
  const NetworkInputs inputs = network_inputs(scenario, make_search);
  const Fidelity fidelity = scenario.model.link.fidelity;
  std::unique_ptr<Network> network =
      state.frame.empty() ? std::make_unique<Network>(inputs, start_time(scenario, begin), fidelity)
                          : resume(inputs, state);
  network->substitute(fidelity);
  network->run_until(time_of(begin, scenario.duration()));
  network->recorder().take_stretch();
  return network;
}

Team::Parts run_segment(const Scenario& scenario, const SearchFactory& make_search,
                        const SegmentTask& task, ProgressMeter& meter) {
  const Stopwatch watch;
  const Time duration = scenario.duration();
  const std::unique_ptr<Network> network = warm_up(scenario, make_search, task.begin, *task.state);
  Outcome outcome;
  for (Tick tick = task.begin; tick < task.end; ++tick) {
    outcome.ticks.push_back(run_tick(*network, tick, duration));
    meter.advance(duration / kTicksPerRun);
  }
  outcome.stretch = network->recorder().take_stretch();

  Team::Parts parts(2);
  if (task.keeps_end_state) {
    parts.back() = packed_state(*network).frame;
  }
  if (task.runs_out) {
    run_out(*network, task, duration, outcome);
  }
  outcome.events = network->events_executed();
  outcome.cpu = watch.thread_cpu();
  parts.front() = encode(outcome);
  return parts;
}

}  // namespace tps
