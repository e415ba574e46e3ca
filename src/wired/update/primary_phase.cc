#include "tps/wired/update/primary_phase.h"

namespace tps::wired {

PrimaryPhase::PrimaryPhase(const Blueprint& blueprint, Time duration, Time start,
                           const Backlog& backlog)
    : link_count_(blueprint.links.size()),
      now_(start),
      chart_(blueprint),
      sources_(chart_, kOwn, blueprint.seed, start, [](const Flowchart::Route&) { return true; }),
      outlet_(chart_, backlog.packets, duration),
      queues_(link_count_) {
  for (const Backlog::Queue& queue : backlog.queues) {
    queues_.at(chart_.stage_of(queue.stage_key)).departures() = queue.departures;
  }
}

PrimaryPhase::Written PrimaryPhase::write_page(Time end, std::uint32_t blocks) {
  Written written{.page = {{now_, end}, blocks, backlog()},
                  .logs = std::vector<Bytes>(link_count_)};
  written.page.cells.resize(link_count_ * blocks);
  const std::uint64_t events_before = outlet_.events();
  for (std::size_t block = 0; block < blocks; ++block) {
    run_block(block, written);
  }
  now_ = end;
  written.page.after = backlog();
  written.events = outlet_.events() - events_before;
  written.totals = outlet_.take_totals();
  written.totals.breakdown.stations.resize(link_count_);
  return written;
}

void PrimaryPhase::run_block(std::size_t block, Written& written) {
  const Interval span = written.page.block(block);
  sources_.send_until(span.end, outlet_.inboxes);
  for (const std::uint32_t number : chart_.order()) {
    const Flowchart::Stage& stage = chart_.stages()[number];
    const std::span<const Arrival> arrivals = outlet_.inboxes.take(stage, span.end);
    outlet_.note_arrivals(arrivals);
    if (stage.is_destination()) {
      continue;
    }
    Bytes& log = written.logs[number];
    codec_.encode(stage, span.begin, queues_[number].departures(), arrivals, log);
    Page::Cell& cell = written.page.cells_of(number)[block];
    cell = serve(number, arrivals);
    cell.log_end = static_cast<std::uint32_t>(log.size());
    queues_[number].forget_until(span.end);
  }
}

Page::Cell PrimaryPhase::serve(std::uint32_t link, std::span<const Arrival> arrivals) {
  const Blueprint::Link limits = *chart_.stages()[link].link[kOwn];
  DropTail& queue = queues_[link];
  Page::Cell cell{.arrivals = static_cast<std::uint32_t>(arrivals.size())};
  for (const Arrival& arrival : arrivals) {
    while (queue.holds_more_than(cell.peak, arrival.time)) {
      ++cell.peak;
    }
    const Time far_end =
        queue.admit(arrival.time, chart_.lanes()[arrival.lane].wire_time[kOwn], limits);
    cell.losses += far_end == kNever ? 1 : 0;
    outlet_.pass_on(arrival, far_end);
  }
  return cell;
}

Backlog PrimaryPhase::backlog() const {
  Backlog backlog{.packets = outlet_.inboxes.packets()};
  for (std::size_t link = 0; link < link_count_; ++link) {
    if (!queues_[link].departures().empty()) {
      backlog.queues.push_back({chart_.stages()[link].key, queues_[link].departures()});
    }
  }
  return backlog;
}

}  // namespace tps::wired
