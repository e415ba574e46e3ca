#include "tps/run/segment.h"

#include "tps/run/history.h"

namespace tps {
namespace {

Activity run_tick(Network& network, Tick tick, Time duration) {
  const Activity before = network.recorder().activity();
  network.run_until(time_of(tick + 1, duration));
  return network.recorder().activity() - before;
}

// Runs on while the segment's packets keep arriving, for at most the segment's length again. It
// waits for routes too, unless that would make it the costliest segment.
void run_out(Network& network, const SegmentTask& task, const Scenario& scenario,
             std::uint64_t work_before, Outcome& outcome) {
  const Time duration = scenario.duration();
  const Time end = network.now();
  const Time length = end - time_of(task.begin, duration);
  const auto patience = [&] {
    constexpr Time kInTransit = std::chrono::milliseconds(300);
    const bool costly =
        task.usual_work > 0 && network.work() - work_before > task.usual_work / 8 * 9;
    return costly ? kInTransit
                  : std::max({kInTransit, scenario.model.protocol->usual_wait(), length / 100});
  };
  const Stretch& since_end = network.recorder().current_stretch();
  const auto worth_going_on = [&] {
    const auto last = std::find_if(since_end.inherited.rbegin(), since_end.inherited.rend(),
                                   [](const Fate& fate) { return fate.delivered(); });
    const Time last_delivery = last == since_end.inherited.rend() ? end : last->record.time;
    const std::size_t open = outcome.stretch.opened.size() + outcome.stretch.still_open.size();
    return since_end.inherited.size() < open && network.now() - end < length &&
           network.now() - last_delivery < std::max(patience(), (last_delivery - end) / 2);
  };
  for (Tick tick = task.end;
       tick < kTicksPerRun && (tick < task.end + task.least_overlap || worth_going_on()); ++tick) {
    outcome.overlap.push_back(run_tick(network, tick, duration));
  }
  outcome.run_out = since_end.inherited;
}

// Plays one stretch with both links, from copies of the network.
SamplePair compare_links(Network& network, const NetworkInputs& inputs, Tick begin, Tick end) {
  const Snapshot snapshot = network.snapshot();
  const auto play = [&](Fidelity fidelity) {
    Network copy(inputs, snapshot);
    copy.substitute(fidelity);
    copy.run_until(time_of(end, inputs.workload.duration));
    return copy.recorder().take_stretch().all_fates();
  };
  return {begin, end, play(Fidelity::abstract), play(Fidelity::detailed)};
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
  // An abstract run is checked against the DCF for a twentieth of its time, in ten places.
  constexpr Tick kSampleSpacing = kTicksPerRun / 10;
  constexpr Tick kSampleLength = kSampleSpacing / 20;
  const bool samples_link =
      scenario.plan.estimates && scenario.model.link.fidelity == Fidelity::abstract;

  const Stopwatch watch;
  const Time duration = scenario.duration();
  const std::unique_ptr<Network> network = warm_up(scenario, make_search, task.begin, *task.state);
  const std::uint64_t work_before = network->work();
  Outcome outcome;
  for (Tick tick = task.begin; tick < task.end; ++tick) {
    if (samples_link && tick % kSampleSpacing == kSampleSpacing / 2) {
      outcome.link_samples.push_back(compare_links(*network, network_inputs(scenario, make_search),
                                                   tick, tick + kSampleLength));
    }
    outcome.ticks.push_back(run_tick(*network, tick, duration));
    meter.advance(duration / kTicksPerRun);
  }
  outcome.stretch = network->recorder().take_stretch();

  Team::Parts parts(2);
  if (task.keeps_end_state) {
    parts.back() = packed_state(*network).frame;
  }
  if (task.runs_out) {
    run_out(*network, task, scenario, work_before, outcome);
  }
  outcome.events = network->events_executed();
  outcome.cpu = watch.thread_cpu();
  parts.front() = encode(outcome);
  return parts;
}

}  // namespace tps
