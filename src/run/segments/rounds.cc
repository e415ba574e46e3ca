#include "tps/run/segments/rounds.h"

#include <fmt/core.h>

#include "tps/metrics/stitch.h"

namespace tps {

Rounds::Rounds(const Scenario& scenario, const SearchFactory& make_search, const History& history,
               const RunContext& context)
    : scenario_(scenario),
      make_search_(make_search),
      history_(history),
      context_(context),
      checkpoints_(scenario, context),
      segments_(history.starts.size()),
      end_states_(segments_.size()) {}

void Rounds::start_from_history() {
  const bool of_this_very_run = scenario_.history_is_this_very_run();
  for (std::size_t number = 0; number < segments_.size(); ++number) {
    const SegmentStart& start = history_.starts[number];
    const Time time = start.time;
    Segment& segment = segments_[number];
    segment.exact = time == Time{} || (of_this_very_run && start.age == time);
    segment.detailed_age = time_of(history_.cuts[number], scenario_.duration()) - time;
    segment.age = start.age + segment.detailed_age;
    segment.chain = start.chain;
    due_.push_back(number);
  }
}

void Rounds::start_from_predecessors() {
  const auto length_of = [&](std::size_t number) {
    return time_of(history_.cuts[number + 1], scenario_.duration()) -
           time_of(history_.cuts[number], scenario_.duration());
  };
  due_.clear();
  for (std::size_t number = segments_.size() - 1; number > 0; --number) {
    Segment& segment = segments_[number];
    if (!segment.exact) {
      const Segment& before = segments_[number - 1];
      segment.exact = before.exact;
      segment.age = before.age + length_of(number - 1);
      segment.detailed_age = before.detailed_age + length_of(number - 1);
      segment.chain = before.chain;
      due_.insert(due_.begin(), number);
    }
  }
}

std::vector<SegmentTask> Rounds::plan_next() {
  const bool first = done_++ == 0;
  if (first) {
    start_from_history();
  } else {
    start_from_predecessors();
  }

  // Where the history is of this very traffic, a run that shares it has the same seams.
  constexpr Tick kOverlapsPerSegment = 10;
  const auto overlap = static_cast<Tick>(kTicksPerRun / segments_.size() / kOverlapsPerSegment + 1);
  const Time unjudged_until = scenario_.wired ? Time::min() : scenario_.history_fits_until();
  std::vector<SegmentTask> tasks;
  for (const std::size_t number : due_) {
    const bool seam_follows = number + 1 < segments_.size() && !segments_[number + 1].exact;
    const bool overlaps = seam_follows && scenario_.plan.estimates &&
                          history_.starts[number + 1].time > unjudged_until;
    tasks.push_back({.begin = history_.cuts[number],
                     .end = history_.cuts[number + 1],
                     .state = first ? &history_.starts[number].state : &end_states_[number - 1],
                     .runs_out = seam_follows,
                     .least_overlap = overlaps ? overlap : 0,
                     .keeps_end_state = seam_follows && done_ < scenario_.plan.most_rounds});
  }
  return tasks;
}

std::vector<Team::Parts> Rounds::run_tasks(std::span<const SegmentTask> tasks) {
  double seconds = 0;
  for (const SegmentTask& task : tasks) {
    seconds += to_seconds(time_of(task.end - task.begin, scenario_.duration()));
  }
  ProgressMeter meter(context_, done_ == 1 ? "simulating" : fmt::format("round {}", done_),
                      seconds);
  try {
    std::vector<Team::Parts> results = context_.team.map(tasks.size(), [&](std::size_t task) {
      SegmentResult result =
          run_segment({scenario_, make_search_}, tasks[task], checkpoints_, context_, meter);
      Team::Parts parts{encode(result.outcome), saved(result.reuse)};
      parts.push_back(std::move(result.end_state.frame));
      return parts;
    });
    checkpoints_.seal();
    return results;
  } catch (const TeamError&) {
    checkpoints_.seal();
    throw;
  }
}

void Rounds::run_next() {
  enum Part { kOutcome, kReuse, kEndState };
  std::vector<Team::Parts> results = run_tasks(plan_next());
  Cost slowest{};
  for (std::size_t task = 0; task < results.size(); ++task) {
    Segment& segment = segments_[due_[task]];
    segment.outcome = decode_outcome(results[task][kOutcome]);
    segment.reuse = loaded<Reuse>(results[task][kReuse]);
    segment.chain += segment.outcome.cpu;
    end_states_[due_[task]] = {std::move(results[task][kEndState])};
    slowest = std::max(slowest, segment.outcome.cpu);
    events_ += segment.outcome.events;
    reuse_.include(segment.reuse);
  }
  slowest_segment_ += slowest;
}

double Rounds::share_stored() {
  Time stored{};
  for (const SegmentTask& task : plan_next()) {
    const Checkpoints::Wanted wanted = checkpoint_wanted_for(task, scenario_, context_);
    const Checkpoints::Found found = checkpoints_.peek(wanted);
    if (found.milestone) {
      stored +=
          std::min(found.milestone->time, wanted.end) - time_of(task.begin, scenario_.duration());
    }
  }
  return to_seconds(stored) / to_seconds(scenario_.duration());
}

std::size_t Rounds::exact_count() const {
  return std::ranges::count_if(segments_, &Segment::exact);
}

bool Rounds::used_stand_in() const {
  return std::ranges::any_of(segments_,
                             [](const Segment& each) { return each.outcome.used_stand_in; });
}

Totals Rounds::total() const {
  Stitcher stitcher(segments_.front().outcome.stretch.breakdown.blank());
  for (std::size_t number = 0; number < segments_.size(); ++number) {
    stitcher.append(segments_[number].outcome.stretch);
    if (number + 1 < segments_.size() && !segments_[number + 1].exact) {
      stitcher.settle(segments_[number].outcome.run_out);
    }
  }
  return stitcher.total();
}

}  // namespace tps
