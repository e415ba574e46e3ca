#include "tps/run/replay.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "tps/run/history/past.h"
#include "tps/run/reuse/checkpoints.h"
#include "tps/run/segments/segment.h"
#include "tps/run/simulation.h"

namespace tps {

Replay::Replay(const Rerun& run, const RunContext& context, Watch watch)
    : scenario_(run.scenario),
      rounds_(run.rounds),
      context_(context),
      watch_(std::move(watch)),
      neighborhoods_(prepare_neighborhoods(scenario_, context)) {
  Scenario without_estimate = scenario_;
  without_estimate.plan.estimates = false;
  history_ = obtain_past(without_estimate, neighborhoods_, context).history;
}

Time Replay::skip_to(Time time) {
  while (next_segment_ < history_.starts.size() && cut_time(next_segment_) <= time) {
    ++next_segment_;
  }
  return open(next_segment_ - 1, time);
}

void Replay::play_until(Time end) {
  end = std::min(end, scenario_.duration());
  for (; next_segment_ < history_.starts.size() && cut_time(next_segment_) < end; ++next_segment_) {
    if (network_) {
      network_->run_until(cut_time(next_segment_));
    }
    if (!network_ || origin_of(next_segment_) > 0) {
      open(next_segment_, cut_time(next_segment_));
    }
  }
  if (network_) {
    network_->run_until(end);
  }
}

// After r rounds, a segment is the continuation of the one r - 1 places before it.
std::size_t Replay::origin_of(std::size_t segment) const {
  return segment - std::min<std::size_t>(segment, rounds_ - 1);
}

Time Replay::open(std::size_t segment, Time time) {
  const std::size_t origin = origin_of(segment);
  const SegmentTask task{history_.cuts[origin], history_.cuts[origin + 1],
                         &history_.starts[origin].state};
  Checkpoints::Found found;
  if (time > cut_time(origin)) {
    const SegmentOrigin stored_as = checkpoint_wanted_for(task, scenario_, context_).origin;
    found = Checkpoints(scenario_, context_)
                .find({.origin = stored_as, .end = time, .end_state = true});
  }
  const Simulator simulator{scenario_, neighborhoods_.make_search};
  network_ =
      found.milestone ? simulator.resume(found.state) : warm_up(simulator, task.begin, *task.state);
  const Time start = network_->now();
  ProgressMeter meter(context_, "replaying", to_seconds(time - start));
  run_until(*network_, time, meter);
  watch_(*network_);
  return start;
}

}  // namespace tps
