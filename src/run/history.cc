#include "tps/run/history.h"

#include <numeric>

#include "tps/run/simulation.h"

namespace tps {
namespace {

// One worker's pass over the past, which leaves the start states of some consecutive cuts.
struct Window {
  Time begin{};
  std::size_t first_cut = 0;
  std::size_t last_cut = 0;
};

// Windows are made as long again as the past that they must first run through, so that together
// they cost at most about twice the whole run.
std::vector<Window> windows_over(const Cuts& cuts, const Scenario& scenario) {
  const Time past = scenario.plan.window;
  std::vector<Window> windows;
  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    const Time start = start_time(scenario, cuts[cut]);
    const Time segment = scenario.duration() / static_cast<Tick>(cuts.size() - 1);
    if (windows.empty() || (start - windows.back().begin + segment) / 2 > past) {
      windows.push_back({std::max(Time{}, start - past), cut});
    }
    windows.back().last_cut = cut;
  }
  return windows;
}

struct Checkpoint {
  Time time{};
  SegmentStart start;
};

class HistoryBuilder {
 public:
  HistoryBuilder(const Scenario& scenario, const SearchFactory& make_search,
                 const RunContext& context)
      : scenario_(scenario),
        plan_(scenario.plan),
        inputs_(network_inputs(scenario.history_source(), make_search)),
        context_(context),
        fidelity_(plan_.history == HistoryKind::detailed ? inputs_.model.link.fidelity
                                                         : Fidelity::abstract) {}

  History build() {
    history_.cuts = cut_by_time(plan_.segments);
    if (plan_.cut_by_work || plan_.has_full_history()) {
      survey();
    }
    if (plan_.cut_by_work) {
      const Time tick = scenario_.duration() / kTicksPerRun;
      const auto warmup = std::min<std::int64_t>(plan_.warmup / tick, kTicksPerRun);
      history_.cuts = cut_by_work(plan_.segments, work_, static_cast<Tick>(warmup));
      for (Checkpoint& checkpoint : checkpoints_) {
        checkpoint.start.chain = survey_chain_;  // no cut is known before all windows are done
      }
    }
    make_starts();
    history_.built = true;
    return std::move(history_);
  }

 private:
  // Runs through the whole past. It counts the work, and leaves checkpoints at the cuts by time.
  void survey() {
    const std::vector<Window> windows = windows_over(history_.cuts, scenario_);
    double seconds = 0;
    for (const Window& window : windows) {
      seconds += to_seconds(cut_time(window.last_cut) - window.begin);
    }
    ProgressMeter meter(context_, "history", seconds);
    std::vector<Team::Parts> results = context_.team.map(
        windows.size(), [&](std::size_t window) { return run_window(windows[window], meter); });

    checkpoints_.push_back({});
    for (std::size_t number = 0; number < windows.size(); ++number) {
      const Window& window = windows[number];
      Team::Parts& parts = results[number];
      const auto costs = from_plain_bytes<Cost>(parts.back());
      for (std::size_t cut = window.first_cut; cut <= window.last_cut; ++cut) {
        const Time time = start_time(scenario_, history_.cuts[cut]);
        Bytes& state = parts[cut - window.first_cut];
        if (!state.empty()) {
          checkpoints_.push_back(
              {time, {{std::move(state)}, time - window.begin, costs[cut - window.first_cut]}});
        }
      }
      std::ranges::copy(from_plain_bytes<std::uint64_t>(parts[parts.size() - 2]),
                        std::back_inserter(work_));
      survey_chain_ = std::max(survey_chain_, costs.back());
      history_.cpu += costs.back();
    }
  }

  // The parts are a state for each cut, the work of each tick, and the cost up to each state and
  // in all.
  Team::Parts run_window(const Window& window, ProgressMeter& meter) const {
    const Stopwatch watch;
    Network network(inputs_, window.begin, fidelity_);
    Team::Parts parts;
    std::vector<Cost> costs;
    std::size_t next_cut = window.first_cut;
    const auto run_to = [&](Time end) {
      for (; next_cut <= window.last_cut && start_time(scenario_, history_.cuts[next_cut]) <= end;
           ++next_cut) {
        run_until(network, start_time(scenario_, history_.cuts[next_cut]), meter);
        const bool wanted =
            plan_.has_full_history() && next_cut < plan_.segments && network.now() > Time{};
        parts.push_back(wanted ? packed_state(network).frame : Bytes());
        costs.push_back(watch.thread_cpu());
      }
      meter.advance(end - network.now());
      network.run_until(end);
    };

    // A young network's work says little, so those ticks are given the mean of the others.
    const Time grown_up = window.begin + (window.begin > Time{} ? plan_.window / 2 : Time{});
    const Tick first = history_.cuts[window.first_cut - 1];
    const Tick end = history_.cuts[window.last_cut];
    std::vector<std::uint64_t> work;
    for (Tick tick = first; tick < end; ++tick) {
      const Time tick_end = time_of(tick + 1, scenario_.duration());
      if (tick_end > window.begin) {
        run_to(std::max(network.now(), time_of(tick, scenario_.duration())));
        const std::uint64_t before = network.work();
        run_to(tick_end);
        if (tick_end > grown_up) {
          work.push_back(network.work() - before);
        }
      }
    }
    const std::uint64_t mean = std::reduce(work.begin(), work.end()) / work.size();
    work.insert(work.begin(), end - first - work.size(), mean);

    costs.push_back(watch.thread_cpu());
    parts.push_back(to_plain_bytes<std::uint64_t>(work));
    parts.push_back(to_plain_bytes<Cost>(costs));
    return parts;
  }

  void make_starts() {
    history_.starts.resize(plan_.segments, {.chain = survey_chain_});
    if (plan_.history == HistoryKind::none) {
      return;
    }
    std::vector<std::size_t> missing;
    double seconds = 0;
    for (std::size_t segment = 0; segment < plan_.segments; ++segment) {
      const Time time = start_time(scenario_, history_.cuts[segment]);
      const Checkpoint base = base_for(time);
      if (base.time < time) {
        missing.push_back(segment);
        seconds += to_seconds(time - base.time);
      }
      history_.starts[segment] = base.start;
      history_.starts[segment].age += time - base.time;
    }

    ProgressMeter meter(context_, "start states", seconds);
    std::vector<Team::Parts> results = context_.team.map(missing.size(), [&](std::size_t number) {
      return run_to_start(start_time(scenario_, history_.cuts[missing[number]]), meter);
    });
    for (std::size_t number = 0; number < missing.size(); ++number) {
      SegmentStart& start = history_.starts[missing[number]];
      const auto cost = one_from_bytes<Cost>(results[number].back());
      start.state = {std::move(results[number].front())};
      start.chain += cost;
      history_.cpu += cost;
    }
  }

  // The cheapest way to `time`: from the last checkpoint before it, or from empty tables.
  Checkpoint base_for(Time time) const {
    if (plan_.history == HistoryKind::thinned) {
      return {Time{}, {.chain = survey_chain_}};
    }
    const Checkpoint& nearest = *(std::ranges::upper_bound(checkpoints_, time, {}, &Checkpoint::time) - 1);
    if (time - nearest.time > plan_.window) {
      return {time - plan_.window, {.chain = nearest.start.chain}};
    }
    return nearest;
  }

  Team::Parts run_to_start(Time time, ProgressMeter& meter) const {
    const Stopwatch watch;
    const Checkpoint base = base_for(time);
    std::unique_ptr<Network> network;
    if (plan_.history == HistoryKind::thinned) {
      network = std::make_unique<Network>(inputs_, Time{}, inputs_.model.link.fidelity,
                                          plan_.thinning_until(time));
    } else if (base.start.state.frame.empty()) {
      network = std::make_unique<Network>(inputs_, base.time, fidelity_);
    } else {
      network = resume(inputs_, base.start.state);
    }
    run_until(*network, time, meter);
    Team::Parts parts{packed_state(*network).frame};
    parts.push_back(bytes_of_one(watch.thread_cpu()));
    return parts;
  }

  Time cut_time(std::size_t cut) const { return time_of(history_.cuts[cut], scenario_.duration()); }

  const Scenario& scenario_;
  const Plan& plan_;
  NetworkInputs inputs_;
  const RunContext& context_;
  Fidelity fidelity_;

  std::vector<Checkpoint> checkpoints_;  // by ascending time, from the empty state at 0
  std::vector<std::uint64_t> work_;      // by tick
  Cost survey_chain_{};
  History history_;
};

}  // namespace

History build_history(const Scenario& scenario, const SearchFactory& make_search,
                      const RunContext& context) {
  return HistoryBuilder(scenario, make_search, context).build();
}

}  // namespace tps
