#include "tps/run/segments/segment.h"

#include <algorithm>
#include "tps/run/history/history.h"
#include "tps/run/reuse/checkpoint_pace.h"
#include "tps/run/reuse/journaled_run.h"
#include "tps/run/segments/detail_sampling.h"
#include "tps/run/segments/run_out.h"

namespace tps {
namespace {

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

std::unique_ptr<Simulation> start_of(const Simulator& simulator, Tick begin, const Packed& state) {
  return state.frame.empty() ? simulator.start(start_time(simulator.scenario, begin))
                             : simulator.resume(state);
}

void run_warm_up(Simulation& network, Tick begin, const Scenario& scenario) {
  network.run_until(time_of(begin, scenario.duration()));
  network.recorder().take_stretch();
}

// A segment that is simulated event by event, from its start or from a checkpoint.
class SegmentRun {
 public:
  SegmentRun(const Simulator& simulator, const SegmentTask& task, const Checkpoints::Wanted& wanted,
             Checkpoints& checkpoints, Checkpoints::Found found, const RunContext& context)
      : simulator_(simulator),
        scenario_(simulator.scenario),
        task_(task),
        wanted_(wanted),
        checkpoints_(checkpoints),
        outcome_(std::move(found.outcome)),
        earlier_events_(outcome_.events),
        earlier_cpu_(outcome_.cpu),
        network_(found.milestone ? simulator.resume(found.state)
                                 : start_of(simulator, task.begin, *task.state)),
        pace_(task.begin, task.end, context.reuse.checkpoint_allowance / scenario_.plan.segments,
              watch_.thread_cpu()) {
    if (found.milestone) {
      network_->recorder().go_on_with(std::move(outcome_.stretch),
                                      time_of(task.begin, scenario_.duration()));
      network_->testimony().adopt(found.demands);
    } else {
      run_warm_up(*network_, task.begin, scenario_);
    }
  }

  SegmentResult run(ProgressMeter& meter) {
    try {
      run_to_end(meter);
    } catch (const Interrupted&) {
      take_checkpoint();
      throw;
    }
    SegmentResult result;
    if (task_.keeps_end_state) {
      result.end_state = packed_state(*network_);
    }
    // One that runs out is mostly wanted again with the same ending.
    const bool keeps_state =
        checkpoints_.enabled() && !task_.runs_out && !task_.keeps_end_state && pace_.due(task_.end);
    outcome_.stretch = network_->recorder().take_stretch();
    bring_up_to_date();
    Time flows_until = network_->now();
    if (task_.runs_out) {
      flows_until =
          run_out(*network_, scenario_, task_.begin, task_.end, task_.least_overlap, outcome_);
      bring_cost_up_to_date();
    }
    checkpoints_.add({wanted_.origin, wanted_.ending, network_->now(), flows_until}, outcome_,
                     keeps_state ? packed_state(*network_) : result.end_state,
                     network_->testimony().demands());
    result.outcome = std::move(outcome_);
    return result;
  }

 private:
  void run_to_end(ProgressMeter& meter) {
    const Time duration = scenario_.duration();
    const DetailSampling sampling(scenario_);
    // A checkpoint of a run of another duration lies within a tick.
    Tick tick = task_.begin;
    while (tick < task_.end && time_of(tick + 1, duration) <= network_->now()) {
      ++tick;
    }
    meter.advance(time_of(tick - task_.begin, duration));
    for (; tick < task_.end; ++tick) {
      if (sampling.begins_at(tick)) {
        outcome_.detail_samples.push_back(
            compare_with_detail(*network_, simulator_, tick, tick + sampling.length()));
      }
      const Activity activity = run_tick(*network_, tick, duration);
      if (scenario_.plan.segments > 1) {
        outcome_.ticks.push_back(activity);
      }
      if (checkpoints_.enabled() && tick + 1 < task_.end && pace_.due(tick + 1)) {
        take_checkpoint();
      }
      meter.advance(duration / kTicksPerRun);
    }
  }

  void take_checkpoint() {
    if (!checkpoints_.enabled()) {
      return;
    }
    bring_up_to_date();
    const Stopwatch watch;
    outcome_.stretch = network_->recorder().stretch_so_far();
    checkpoints_.add({wanted_.origin, SegmentEnding::none, network_->now(), network_->now()},
                     outcome_, packed_state(*network_), network_->testimony().demands());
    pace_.note_taken(watch.thread_cpu());
  }

  void bring_up_to_date() {
    outcome_.used_stand_in |= network_->used_stand_in();
    bring_cost_up_to_date();
  }

  void bring_cost_up_to_date() {
    outcome_.events = earlier_events_ + network_->events_executed();
    outcome_.cpu = earlier_cpu_ + watch_.thread_cpu() - pace_.spent();
  }

  Stopwatch watch_;
  const Simulator& simulator_;
  const Scenario& scenario_;
  const SegmentTask& task_;
  const Checkpoints::Wanted& wanted_;
  Checkpoints& checkpoints_;
  Outcome outcome_;
  std::uint64_t earlier_events_;
  Cost earlier_cpu_;
  std::unique_ptr<Simulation> network_;
  CheckpointPace pace_;
};

// A run of another duration counted in other intervals.
void fit_timeline(Outcome& outcome, Time duration) {
  Timeline own(duration);
  own += outcome.stretch.breakdown.timeline;
  outcome.stretch.breakdown.timeline = std::move(own);
}

}  // namespace

std::unique_ptr<Simulation> warm_up(const Simulator& simulator, Tick begin, const Packed& state) {
  std::unique_ptr<Simulation> network = start_of(simulator, begin, state);
  run_warm_up(*network, begin, simulator.scenario);
  return network;
}

Checkpoints::Wanted checkpoint_wanted_for(const SegmentTask& task, const Scenario& scenario,
                                          const RunContext& context) {
  Digest origin = Digest()
                      .add_all<std::uint8_t>(task.state->frame)
                      .add(start_time(scenario, task.begin))
                      .add(task.begin);
  const bool samples_detail = scenario.plan.estimates && !scenario.substitutions.empty();
  if (scenario.plan.segments > 1) {
    origin.add(scenario.duration());  // which decides the ticks
  }
  if (samples_detail || keeps_journal(scenario, context)) {
    origin.add(scenario.digest());  // neither a sample nor a journal testifies here
  }
  const std::uint64_t ending =
      task.runs_out ? Digest().add(task.end).add(task.least_overlap).low_bits() | 1 : 0;
  return {SegmentOrigin{origin.low_bits()}, time_of(task.end, scenario.duration()),
          SegmentEnding{ending}, task.keeps_end_state};
}

SegmentResult run_segment(const Simulator& simulator, const SegmentTask& task,
                          Checkpoints& checkpoints, const RunContext& context,
                          ProgressMeter& meter) {
  const Scenario& scenario = simulator.scenario;
  const Checkpoints::Wanted wanted = checkpoints.enabled()
                                         ? checkpoint_wanted_for(task, scenario, context)
                                         : Checkpoints::Wanted();
  Checkpoints::Found found = checkpoints.find(wanted);
  if (found.complete) {
    meter.advance(time_of(task.end - task.begin, scenario.duration()));
    fit_timeline(found.outcome, scenario.duration());
    return {std::move(found.outcome), found.reuse, std::move(found.state)};
  }
  if (keeps_journal(scenario, context)) {
    SegmentResult result;
    result.outcome = run_with_journal(scenario, context, meter, result.reuse);
    checkpoints.add({wanted.origin, wanted.ending, wanted.end, wanted.end}, result.outcome, {}, {});
    return result;
  }
  const Reuse reuse = found.reuse;
  SegmentResult result =
      SegmentRun(simulator, task, wanted, checkpoints, std::move(found), context).run(meter);
  result.reuse = reuse;
  return result;
}

}  // namespace tps
