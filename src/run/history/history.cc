#include "tps/run/history/history.h"

#include "tps/run/history/survey.h"
#include "tps/run/simulation.h"

namespace tps {
namespace {

class HistoryBuilder {
 public:
  HistoryBuilder(const Scenario& scenario, const Simulator& source, const Survey& survey,
                 const RunContext& context)
      : scenario_(scenario),
        plan_(scenario.plan),
        source_(source),
        survey_(survey),
        context_(context) {}

  History build() const {
    History history{choose_cuts(), std::vector<SegmentStart>(plan_.segments), survey_.cpu};
    if (plan_.history != HistoryKind::none) {
      make_states(history);
    }
    return history;
  }

 private:
  Cuts choose_cuts() const {
    if (!plan_.cut_by_work) {
      return cut_by_time(plan_.segments);
    }
    // The counts of young windows are rough, and a moved cut adds to a chain that is otherwise
    // short.
    constexpr double kGainWorthMoving = 0.1;
    constexpr double kGainWorthMovingWindows = 0.3;
    const Time tick = scenario_.duration() / kTicksPerRun;
    const auto warmup =
        static_cast<Tick>(std::min<std::int64_t>(plan_.warmup / tick, kTicksPerRun));
    return cut_by_work(plan_.segments, survey_.work, warmup,
                       survey_.windows > 1 ? kGainWorthMovingWindows : kGainWorthMoving);
  }

  // The cheapest way to a state at `time`: from the last start state before it, or from empty
  // tables.
  DatedStart base_for(Time time) const {
    DatedStart base;
    if (plan_.has_full_history()) {
      base = *(std::ranges::upper_bound(survey_.starts, time, {}, &DatedStart::time) - 1);
      if (time - base.time > plan_.window) {
        base = {time - plan_.window};
      }
    }
    if (plan_.cut_by_work) {
      base.start.chain = survey_.longest_window;  // no cut is known before all windows are done
    }
    return base;
  }

  void make_states(History& history) const {
    const auto time_for = [&](std::size_t segment) {
      return start_time(scenario_, history.cuts[segment]);
    };
    std::vector<std::size_t> missing;
    double seconds = 0;
    for (std::size_t segment = 0; segment < plan_.segments; ++segment) {
      DatedStart base = base_for(time_for(segment));
      const Time gap = time_for(segment) - base.time;
      if (gap > Time{}) {
        missing.push_back(segment);
        seconds += to_seconds(gap);
      }
      base.start.age += gap;
      history.starts[segment] = std::move(base.start);
    }

    ProgressMeter meter(context_, "start states", seconds);
    std::vector<Team::Parts> results = context_.team.map(missing.size(), [&](std::size_t number) {
      const Stopwatch watch;
      Team::Parts parts(1);
      parts.front() = state_at(time_for(missing[number]), meter).frame;
      parts.push_back(bytes_of_one(watch.thread_cpu()));
      return parts;
    });
    for (std::size_t number = 0; number < missing.size(); ++number) {
      SegmentStart& start = history.starts[missing[number]];
      const auto cost = one_from_bytes<Cost>(results[number].back());
      start.state = {std::move(results[number].front())};
      start.chain += cost;
      history.cpu += cost;
      if (plan_.history == HistoryKind::thinned) {
        start.age = std::min(start.age, plan_.normalised_length);
      }
    }
  }

  Packed state_at(Time time, ProgressMeter& meter) const {
    const DatedStart base = base_for(time);
    const Simulator simulator = source_.under(history_rules(scenario_));
    std::unique_ptr<Simulation> network;
    if (plan_.history == HistoryKind::thinned) {
      network = source_.start(Time{}, plan_.thinning_until(time));
    } else if (base.start.state.frame.empty()) {
      network = simulator.start(base.time);
      network->assume_a_past();
    } else {
      network = simulator.resume(base.start.state);
    }
    run_until(*network, time, meter);
    return packed_state(*network);
  }

  const Scenario& scenario_;
  const Plan& plan_;
  const Simulator& source_;
  const Survey& survey_;
  const RunContext& context_;
};

}  // namespace

History build_history(const Scenario& scenario, const Simulator& source, const Survey& survey,
                      const RunContext& context) {
  return HistoryBuilder(scenario, source, survey, context).build();
}

}  // namespace tps
