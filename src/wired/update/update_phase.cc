#include "tps/wired/update/update_phase.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace tps::wired {
namespace {

bool has_changed(const Flowchart::Route& route) {
  return route.differs_from() != kNever;
}

}  // namespace

UpdatePhase::UpdatePhase(const Blueprint& own, const Blueprint& recorded, Time duration,
                         const Backlog& backlog, const Page& first)
    : link_count_(own.links.size()),
      chart_(own, &recorded),
      recorded_chart_(recorded),
      queues_(chart_.stages().size()),
      changed_sources_{Sources(chart_, kOwn, own.seed, first.span.begin, has_changed),
                       Sources(chart_, kRecorded, recorded.seed, first.span.begin, has_changed)},
      added_(chart_, backlog.packets, duration),
      cancelled_(chart_, first.before.packets, duration),
      recorded_totals_{.breakdown = {chart_.stages().size(), duration}} {
  for (const Flowchart::Lane& lane : recorded_chart_.lanes()) {
    joint_lane_.push_back(chart_.lane_of(recorded_chart_.routes()[lane.route].key, lane.hop));
  }
  for (std::uint32_t link = 0; link < recorded.links.size(); ++link) {
    queues_[chart_.stage_of(recorded.links[link].key())].recorded_link = link;
  }
  // The first block shows which of them hold the same on both sides.
  for (const Backlog::Queue& held : first.before.queues) {
    queues_[chart_.stage_of(held.stage_key)].follows_record = false;
  }
  for (const Backlog::Queue& held : backlog.queues) {
    Queue& queue = queues_[chart_.stage_of(held.stage_key)];
    queue.follows_record = false;
    queue.own.departures() = held.departures;
  }
}

UpdatePhase::Effort UpdatePhase::apply(const Page& page, Totals totals, const ReadLog& read_log) {
  Effort effort{0, cancelled_.events(), added_.events()};
  for (std::size_t block = 0; block < page.blocks; ++block) {
    const Time end = page.block(block).end;
    changed_sources_[kOwn].send_until(end, added_.inboxes);
    changed_sources_[kRecorded].send_until(end, cancelled_.inboxes);
    for (const std::uint32_t stage : chart_.order()) {
      take_differences(chart_.stages()[stage], end);
      Queue& queue = queues_[stage];
      const Page::Cell cell = queue.recorded_link == Flowchart::kNone
                                  ? Page::Cell()
                                  : page.cells_of(queue.recorded_link)[block];
      if (chart_.stages()[stage].is_destination() || can_skip(stage, cell)) {
        continue;
      }
      const std::span<const Arrival> recorded = read_cell(queue, page, block, read_log);
      if (queue.follows_record) {
        queue.own = recorded_queue_;
      }
      replay(stage, recorded);
      effort.tested += recorded.size();
      queue.own.forget_until(end);
      recorded_queue_.forget_until(end);
      queue.follows_record = queue.own.departures() == recorded_queue_.departures();
    }
  }
  for (Queue& queue : queues_) {
    queue.log.reset();
  }
  recorded_backlog_ = page.after;
  add_recorded(std::move(totals));
  return {effort.tested, cancelled_.events() - effort.cancelled, added_.events() - effort.added};
}

// An arrival that was cancelled and then added again, just as it was, has not changed.
void UpdatePhase::take_differences(const Flowchart::Stage& stage, Time end) {
  const std::span<const Arrival> added = added_.inboxes.take(stage, end);
  const std::span<const Arrival> cancelled = cancelled_.inboxes.take(stage, end);
  added_here_.clear();
  cancelled_here_.clear();
  if (added.empty() && cancelled.empty()) {
    return;
  }
  auto next_cancelled = cancelled.begin();
  for (const Arrival& arrival : added) {
    for (; next_cancelled != cancelled.end() && *next_cancelled < arrival; ++next_cancelled) {
      cancelled_here_.push_back(*next_cancelled);
    }
    if (next_cancelled != cancelled.end() && *next_cancelled == arrival) {
      ++next_cancelled;
    } else {
      added_here_.push_back(arrival);
    }
  }
  cancelled_here_.insert(cancelled_here_.end(), next_cancelled, cancelled.end());

  added_.note_arrivals(added_here_);
  cancelled_.note_arrivals(cancelled_here_);
  for (const std::vector<Arrival>* changed : {&added_here_, &cancelled_here_}) {
    if (!changed->empty() && chart_.lanes()[changed->front().lane].hop == 0) {
      note_divergence(changed->front(), Divergence::Cause::flow);
    }
  }
}

// The paper's tests of many events at once. If one holds, the queue's state after the block is the
// recorded one: that is their composition.
bool UpdatePhase::can_skip(std::uint32_t stage, const Page::Cell& cell) const {
  if (!added_here_.empty() || !cancelled_here_.empty() || !queues_[stage].follows_record) {
    return false;
  }
  if (cell.arrivals == 0) {
    return true;
  }
  const auto [own, recorded] = chart_.stages()[stage].link;
  const bool larger_and_no_loss = own->queue > recorded->queue && cell.losses == 0;
  const bool smaller_but_above_peak = own->queue < recorded->queue && cell.peak <= own->queue;
  return own->has_timing_of(*recorded) &&
         (own->queue == recorded->queue || larger_and_no_loss || smaller_but_above_peak);
}

// Also sets the recorded queue to what it held at the block's beginning.
std::span<const Arrival> UpdatePhase::read_cell(Queue& queue, const Page& page, std::size_t block,
                                                const ReadLog& read_log) {
  recorded_queue_.departures().clear();
  if (queue.recorded_link == Flowchart::kNone ||
      page.cells_of(queue.recorded_link)[block].log_end == 0) {
    return {};
  }
  if (!queue.log) {
    queue.log = read_log(queue.recorded_link);
  }
  const std::span<const Page::Cell> cells = page.cells_of(queue.recorded_link);
  const std::size_t log_begin = block == 0 ? 0 : cells[block - 1].log_end;
  if (log_begin > queue.log->size()) {
    throw DamagedData("a queue's log is shorter than its page says");
  }
  recorded_here_.resize(std::max<std::size_t>(recorded_here_.size(), cells[block].arrivals));
  const std::span<Arrival> arrivals = std::span(recorded_here_).first(cells[block].arrivals);
  codec_.decode(recorded_chart_.stages()[queue.recorded_link], page.block(block).begin,
                ByteView(*queue.log).subspan(log_begin), recorded_queue_.departures(), arrivals);
  for (Arrival& arrival : arrivals) {
    arrival.lane = joint_lane_[arrival.lane];
  }
  return arrivals;
}

// The paper's test of a single event asks for the same occupancy, and the same answer from the
// limit. With packets of several sizes it is the backlog in time that must be equal. So both queues
// take each recorded arrival, and it is reused if it leaves both at the same time or neither.
void UpdatePhase::replay(std::uint32_t stage, std::span<const Arrival> recorded) {
  const std::array links = chart_.stages()[stage].link;
  const Flowchart::Lane* const lanes = chart_.lanes().data();
  DropTail& own_queue = queues_[stage].own;
  const auto admit_own = [&](const Arrival& arrival) {
    return own_queue.admit(arrival.time, lanes[arrival.lane].wire_time[kOwn], *links[kOwn]);
  };

  // A last one that is never reached spares the tests for the end.
  added_here_.push_back({kNever});
  cancelled_here_.push_back({kNever});
  const Arrival* added = added_here_.data();
  const Arrival* cancelled = cancelled_here_.data();
  for (const Arrival& arrival : recorded) {
    for (; added->time <= arrival.time && *added < arrival; ++added) {
      added_.pass_on(*added, admit_own(*added));
    }
    const Time then = recorded_queue_.admit(arrival.time, lanes[arrival.lane].wire_time[kRecorded],
                                            *links[kRecorded]);
    if (*cancelled == arrival) {
      cancelled_.pass_on(*cancelled++, then);
    } else if (const Time now = admit_own(arrival); now != then) {
      cancelled_.pass_on(arrival, then);
      added_.pass_on(arrival, now);
      note_divergence(arrival, now == kNever || then == kNever ? Divergence::Cause::queue_limit
                                                               : Divergence::Cause::timing);
    }
  }
  for (; added->time != kNever; ++added) {
    added_.pass_on(*added, admit_own(*added));
  }
}

void UpdatePhase::note_divergence(const Arrival& arrival, Divergence::Cause cause) {
  if (divergence_ && divergence_->time <= arrival.time) {
    return;
  }
  const Flowchart::Lane& lane = chart_.lanes()[arrival.lane];
  const NodeId far_end = cause == Divergence::Cause::flow ? chart_.routes()[lane.route].either().to
                                                          : chart_.lanes()[lane.next].at;
  divergence_ = {arrival.time, cause, lane.at, far_end};
}

void UpdatePhase::add_recorded(Totals totals) {
  std::vector<StationTally> by_stage(queues_.size());
  for (std::size_t stage = 0; stage < queues_.size(); ++stage) {
    if (queues_[stage].recorded_link != Flowchart::kNone) {
      by_stage[stage] = totals.breakdown.stations.at(queues_[stage].recorded_link);
    }
  }
  totals.breakdown.stations = std::move(by_stage);
  recorded_totals_ += totals;
}

Totals UpdatePhase::take_totals() {
  Totals totals =
      std::exchange(recorded_totals_, {.breakdown = recorded_totals_.breakdown.blank()});
  totals += added_.take_totals();
  totals -= cancelled_.take_totals();
  totals.breakdown.stations.resize(link_count_);
  return totals;
}

Backlog UpdatePhase::backlog() const {
  Backlog backlog;
  for (const Backlog::Queue& held : recorded_backlog_.queues) {
    if (queues_[chart_.stage_of(held.stage_key)].follows_record) {
      backlog.queues.push_back(held);
    }
  }
  for (std::size_t stage = 0; stage < link_count_; ++stage) {
    if (const Queue& queue = queues_[stage];
        !queue.follows_record && !queue.own.departures().empty()) {
      backlog.queues.push_back({chart_.stages()[stage].key, queue.own.departures()});
    }
  }
  std::vector<Backlog::Packet> kept;
  std::ranges::set_difference(recorded_backlog_.packets, cancelled_.inboxes.packets(),
                              std::back_inserter(kept));
  std::ranges::merge(kept, added_.inboxes.packets(), std::back_inserter(backlog.packets));
  return backlog;
}

}  // namespace tps::wired
