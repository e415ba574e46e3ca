#include "tps/run/segment.h"

#include "tps/run/detail_sampling.h"
#include "tps/run/history.h"

namespace tps {
namespace {

Activity run_tick(Simulation& network, Tick tick, Time duration) {
  const Activity before = network.recorder().activity();
  network.run_until(time_of(tick + 1, duration));
  return network.recorder().activity() - before;
}

// Runs on while the segment's packets keep arriving, for at most the segment's length again.
void run_out(Simulation& network, const SegmentTask& task, const Scenario& scenario,
             std::uint64_t work_before, Outcome& outcome) {
  const Time duration = scenario.duration();
  const Time end = network.now();
  const Time length = end - time_of(task.begin, duration);
  const auto patience = [&] {
    constexpr Time kInTransit = std::chrono::milliseconds(300);
    const bool costly =
        task.usual_work > 0 && network.work() - work_before > task.usual_work / 8 * 9;
    return costly ? kInTransit : std::max(kInTransit, length / 100);
  };
  const Stretch& since_end = network.recorder().current_stretch();
  const std::size_t open = outcome.stretch.opened.size() + outcome.stretch.still_open.size();
  const auto worth_going_on = [&] {
    const auto last = std::find_if(since_end.inherited.rbegin(), since_end.inherited.rend(),
                                   [](const Fate& fate) { return fate.delivered(); });
    const Time last_delivery = last == since_end.inherited.rend() ? end : last->record.time;
    return since_end.inherited.size() < open && network.now() - end < length &&
           network.now() - last_delivery < std::max(patience(), (last_delivery - end) / 2);
  };
  for (Tick tick = task.end;
       tick < kTicksPerRun && (tick < task.end + task.least_overlap || worth_going_on()); ++tick) {
    outcome.overlap.push_back(run_tick(network, tick, duration));
  }

  // Packets that wait for an on-demand route may take long. Without other traffic that costs
  // little, but it would flatter a network in which they wait because of that traffic.
  constexpr Time kCongestedDelay = std::chrono::milliseconds(120);
  const bool congested =
      outcome.stretch.tally.delays.quantile(0.5).value_or(Time{}) > kCongestedDelay;
  const Time wait =
      scenario.wireless && !congested ? scenario.wireless->protocol->longest_discovery() : Time{};
  const Time give_up = std::min(duration, network.now() + wait);
  network.silence_flows();
  while (since_end.inherited.size() < open && network.now() < give_up) {
    network.run_until(std::min<Time>(give_up, network.now() + std::chrono::milliseconds(250)));
  }
  outcome.run_out = since_end.inherited;
}

// Plays one stretch with the stand-ins and without, from copies of the network.
SamplePair compare_with_detail(Simulation& network, const Simulator& simulator, Tick begin,
                               Tick end) {
  const Snapshot snapshot = network.snapshot();
  const auto play = [&](const Simulator& under_rules) {
    const std::unique_ptr<Simulation> copy = under_rules.resume(snapshot);
    copy->run_until(time_of(end, simulator.scenario.duration()));
    return copy->recorder().take_stretch().all_fates();
  };
  return {begin, end, play(simulator), play(simulator.under({}))};
}

}  // namespace

std::unique_ptr<Simulation> warm_up(const Simulator& simulator, Tick begin, const Packed& state) {
  const Scenario& scenario = simulator.scenario;
  std::unique_ptr<Simulation> network =
      state.frame.empty() ? simulator.start(start_time(scenario, begin)) : simulator.resume(state);
  ProgressMeter unseen;
  run_until(*network, time_of(begin, scenario.duration()), unseen);
  network->recorder().take_stretch();
  return network;
}

Team::Parts run_segment(const Simulator& simulator, const SegmentTask& task, ProgressMeter& meter) {
  const Stopwatch watch;
  const Scenario& scenario = simulator.scenario;
  const Time duration = scenario.duration();
  const DetailSampling sampling(scenario);
  const std::unique_ptr<Simulation> network = warm_up(simulator, task.begin, *task.state);
  const std::uint64_t work_before = network->work();
  Outcome outcome;
  for (Tick tick = task.begin; tick < task.end; ++tick) {
    if (sampling.begins_at(tick)) {
      outcome.detail_samples.push_back(
          compare_with_detail(*network, simulator, tick, tick + sampling.length()));
    }
    outcome.ticks.push_back(run_tick(*network, tick, duration));
    meter.advance(duration / kTicksPerRun);
  }
  outcome.stretch = network->recorder().take_stretch();

  outcome.used_stand_in = network->used_stand_in();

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
