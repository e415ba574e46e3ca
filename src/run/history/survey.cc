#include "tps/run/history/survey.h"

#include <numeric>

#include "tps/run/history/reference.h"
#include "tps/run/history/windows.h"
#include "tps/run/simulation.h"

namespace tps {
namespace {

// A window's parts are these three, and then its packed states.
enum Part : std::size_t { kWork, kSamples, kCosts, kFirstState };

class WindowRun {
 public:
  WindowRun(const Pass& pass, const Window& window, ProgressMeter& meter)
      : window_(window),
        duration_(pass.simulator.scenario.duration()),
        due_starts_(pass.keeps_states ? window.starts : std::span<const Time>()),
        meter_(meter),
        network_(pass.simulator.start(window.begin)) {
    network_->assume_a_past();
  }

  Team::Parts run() {
    run_to(window_.grown_up);
    network_->recorder().take_stretch();
    std::vector<std::uint64_t> work;
    for (Tick tick = window_.grown_up; tick < window_.end; ++tick) {
      const std::uint64_t before = network_->work();
      run_to(tick + 1);
      work.push_back(network_->work() - before);
      take_sample_if_due(tick + 1);
    }
    const std::uint64_t mean_work = std::reduce(work.begin(), work.end()) / work.size();
    work.insert(work.begin(), window_.grown_up - window_.first, mean_work);

    costs_.push_back(watch_.thread_cpu());
    parts_[kWork] = to_plain_bytes<std::uint64_t>(work);
    parts_[kSamples] = encode_reference(samples_);
    parts_[kCosts] = to_plain_bytes<Cost>(costs_);
    return std::move(parts_);
  }

 private:
  void run_to(Tick tick) {
    const Time end = time_of(tick, duration_);
    for (; !due_starts_.empty() && due_starts_.front() <= end;
         due_starts_ = due_starts_.subspan(1)) {
      run_until(*network_, due_starts_.front(), meter_);
      parts_.push_back(packed_state(*network_).frame);
      costs_.push_back(watch_.thread_cpu());
    }
    run_until(*network_, end, meter_);
  }

  void take_sample_if_due(Tick tick) {
    const std::vector<Tick>& bounds = window_.sample_bounds;
    if (samples_.size() + 1 < bounds.size() && bounds[samples_.size() + 1] == tick) {
      samples_.push_back(
          {bounds[samples_.size()], tick, network_->recorder().take_stretch().all_fates()});
    }
  }

  Stopwatch watch_;
  const Window& window_;
  Time duration_;
  std::span<const Time> due_starts_;  // still to be taken
  ProgressMeter& meter_;
  std::unique_ptr<Simulation> network_;
  Team::Parts parts_ = Team::Parts(kFirstState);
  SamplePairs samples_;
  std::vector<Cost> costs_;  // up to each state, and in all
};

void add_window(Survey& survey, const Window& window, Team::Parts parts) {
  const auto costs = from_plain_bytes<Cost>(parts[kCosts]);
  for (std::size_t number = 0; kFirstState + number < parts.size(); ++number) {
    const Time time = window.starts[number];
    survey.starts.push_back(
        {time, {{std::move(parts[kFirstState + number])}, time - window.begin, costs[number]}});
  }
  std::ranges::copy(from_plain_bytes<std::uint64_t>(parts[kWork]), std::back_inserter(survey.work));
  std::ranges::copy(decode_reference(parts[kSamples]), std::back_inserter(survey.samples));
  survey.longest_window = std::max(survey.longest_window, costs.back());
  ++survey.windows;
  survey.cpu += costs.back();
}

}  // namespace

std::vector<Survey> survey_past(const Scenario& scenario, std::span<const Pass> passes,
                                const RunContext& context) {
  struct Task {
    std::size_t pass;
    const Window* window;
  };
  const std::vector<Window> windows = windows_over_past(scenario);
  std::vector<Task> tasks;
  double seconds = 0;
  for (std::size_t pass = 0; pass < passes.size(); ++pass) {
    for (const Window& window : windows) {
      if (!passes[pass].samples_only || !window.sample_bounds.empty()) {
        tasks.push_back({pass, &window});
        seconds += to_seconds(time_of(window.end, scenario.duration()) - window.begin);
      }
    }
  }
  ProgressMeter meter(context, "history", seconds);
  std::vector<Team::Parts> results = context.team.map(tasks.size(), [&](std::size_t task) {
    return WindowRun(passes[tasks[task].pass], *tasks[task].window, meter).run();
  });

  std::vector<Survey> surveys(passes.size());
  for (std::size_t task = 0; task < tasks.size(); ++task) {
    add_window(surveys[tasks[task].pass], *tasks[task].window, std::move(results[task]));
  }
  return surveys;
}

}  // namespace tps
