#include "tps/run/reuse/journaled_run.h"

#include <fmt/format.h>
#include <algorithm>
#include <optional>
#include <string>
#include "tps/run/reuse/journals.h"
#include "tps/wired/update/update_phase.h"

namespace tps {
namespace {

using Journal = Journals::Journal;

double lane_count(const wired::Blueprint& blueprint) {
  std::size_t lanes = blueprint.links.size();
  for (const wired::Blueprint::Route& route : blueprint.routes) {
    lanes += route.links.size() + 1;
  }
  return static_cast<double>(lanes);
}

Change describe(const wired::Divergence& divergence, const wired::Topology& topology) {
  const auto name = [&](NodeId tag) -> std::string {
    const auto part = std::ranges::find(topology.parts, tag, &wired::Part::tag);
    return part == topology.parts.end() ? "a part that is gone" : in_quotes(part->path);
  };
  if (divergence.cause == wired::Divergence::Cause::queue_limit) {
    return {divergence.time, "a queue limit", "at " + name(divergence.from)};
  }
  return {divergence.time, divergence.cause == wired::Divergence::Cause::flow ? "a flow" : "a link",
          fmt::format("from {} to {}", name(divergence.from), name(divergence.to))};
}

// The weights are measured times, in units of what simulating and recording one event takes.
bool has_paid(const wired::UpdatePhase::Effort& effort, std::uint64_t events) {
  constexpr double kPerTest = 0.35;
  constexpr double kPerDifference = 0.6;
  const double cost = kPerTest * static_cast<double>(effort.tested) +
                      kPerDifference * static_cast<double>(effort.cancelled + effort.added);
  return cost <= static_cast<double>(events);
}

class JournaledRun {
 public:
  JournaledRun(const Scenario& scenario, const wired::Blueprint& blueprint, Journals& journals,
               const ReusePolicy& policy)
      : scenario_(scenario),
        blueprint_(blueprint),
        journals_(journals),
        duration_(scenario.duration()),
        totals_{.breakdown = {blueprint.links.size(), duration_}} {
    // A block holds enough packets of each lane to pay for starting its log afresh.
    constexpr double kLeastPerBlock = 16'000;
    constexpr double kPerLane = 32;
    constexpr double kMostPerPage = 4e6;
    constexpr double kFewestPages = 16;
    events_per_block_ = policy.events_per_block.value_or(
        std::max(kLeastPerBlock, kPerLane * lane_count(blueprint)));
    events_per_page_ = std::max(
        events_per_block_,
        std::min(kMostPerPage, blueprint.expected_events({Time{}, duration_}) / kFewestPages));
  }

  Outcome run(ProgressMeter& meter, Reuse& reuse) {
    while (now_ < duration_) {
      const Time before = now_;
      if (const Journal* journal = journal_with_next_page()) {
        update_page(*journal);
      } else {
        write_page();
      }
      meter.advance(now_ - before);
    }
    leave_phase();
    reuse = reuse_;
    return {.stretch = {std::move(totals_.tally), std::move(totals_.breakdown)},
            .events = events_,
            .cpu = cpu_};
  }

 private:
  const Journal* journal_with_next_page() const {
    const auto found = std::ranges::find_if(journals_.stored(), [&](const Journal& journal) {
      return journal.pages.contains(now_) && (pages_to_sit_out_ == 0 || journal.likely_share == 1);
    });
    return found == journals_.stored().end() ? nullptr : &*found;
  }

  void update_page(const Journal& journal) {
    auto [page, outcome, read_log] = journals_.open(journal.pages.at(now_));
    if (&journal != updated_) {
      const wired::Backlog backlog = leave_phase();
      update_.emplace(blueprint_, journal.blueprint, duration_, backlog, page);
      updated_ = &journal;
    }
    const wired::UpdatePhase::Effort effort = update_->apply(
        page, {std::move(outcome.stretch.tally), std::move(outcome.stretch.breakdown)}, read_log);
    const std::uint64_t kept = outcome.events - effort.cancelled;
    reuse_.include({.events = kept, .source = journal.run_name});
    events_ += kept + effort.added;
    cpu_ += outcome.cpu;
    now_ = page.span.end;

    // Each page in a row that does not pay makes the next try wait four times as long.
    pages_to_sit_out_ = has_paid(effort, kept + effort.added) ? 0 : std::max(2, 4 * last_pause_);
    last_pause_ = pages_to_sit_out_;
  }

  void write_page() {
    const Stopwatch watch;
    if (!primary_) {
      const wired::Backlog backlog = leave_phase();
      primary_.emplace(blueprint_, duration_, now_, backlog);
    }
    const Time end = end_of_page();
    const double blocks =
        std::max(1.0, blueprint_.expected_events({now_, end}) / events_per_block_);
    const wired::PrimaryPhase::Written written =
        primary_->write_page(end, static_cast<std::uint32_t>(blocks));
    totals_ += written.totals;
    events_ += written.events;
    cpu_ += watch.thread_cpu();
    now_ = end;
    pages_to_sit_out_ = std::max(0, pages_to_sit_out_ - 1);
    journals_.add(written, watch.thread_cpu());
  }

  // Where it is full, unless a stored page begins before that or soon after.
  Time end_of_page() const {
    Time stored_begin = duration_;
    for (const Journal& journal : journals_.stored()) {
      const auto next = journal.pages.upper_bound(now_);
      stored_begin =
          next == journal.pages.end() ? stored_begin : std::min(stored_begin, next->first);
    }
    constexpr double kMostOverfull = 1.5;
    if (blueprint_.expected_events({now_, stored_begin}) <= kMostOverfull * events_per_page_) {
      return stored_begin;
    }
    Interval bounds{now_, stored_begin};
    while (bounds.length() > Time(1)) {
      const Time middle = bounds.begin + bounds.length() / 2;
      (blueprint_.expected_events({now_, middle}) < events_per_page_ ? bounds.begin : bounds.end) =
          middle;
    }
    return bounds.end;
  }

  wired::Backlog leave_phase() {
    wired::Backlog backlog;
    if (primary_) {
      backlog = primary_->backlog();
    } else if (update_) {
      backlog = update_->backlog();
      totals_ += update_->take_totals();
      if (update_->divergence()) {
        reuse_.include({.ended_by = describe(*update_->divergence(), scenario_.wired->topology())});
      }
    }
    primary_.reset();
    update_.reset();
    updated_ = nullptr;
    return backlog;
  }

  const Scenario& scenario_;
  const wired::Blueprint& blueprint_;
  Journals& journals_;
  Time duration_;
  double events_per_block_ = 0;
  double events_per_page_ = 0;

  Time now_{};
  std::optional<wired::PrimaryPhase> primary_;
  std::optional<wired::UpdatePhase> update_;
  const Journal* updated_ = nullptr;
  int pages_to_sit_out_ = 0;
  int last_pause_ = 0;

  Totals totals_;
  std::uint64_t events_ = 0;
  Cost cpu_{};
  Reuse reuse_;
};

}  // namespace

bool keeps_journal(const Scenario& scenario, const RunContext& context) {
  if (!context.reuses() || !scenario.wired || !scenario.substitutions.empty() ||
      scenario.plan.segments > 1) {
    return false;
  }
  constexpr double kMostEvents = 5e8;  // up to a few gigabytes
  constexpr double kMostLanes = 2e5;   // a block must fit in memory
  const wired::Blueprint blueprint(*scenario.wired, *scenario.workload);
  return blueprint.expected_events({Time{}, scenario.duration()}) <= kMostEvents &&
         lane_count(blueprint) <= kMostLanes && wired::Flowchart(blueprint).is_feed_forward();
}

Outcome run_with_journal(const Scenario& scenario, const RunContext& context, ProgressMeter& meter,
                         Reuse& reuse) {
  const wired::Blueprint blueprint(*scenario.wired, *scenario.workload);
  Journals journals(blueprint, scenario.name, scenario.duration(), context.store);
  for (;;) {
    try {
      Outcome outcome =
          JournaledRun(scenario, blueprint, journals, context.reuse).run(meter, reuse);
      journals.seal();
      return outcome;
    } catch (const DamagedData& damage) {
      journals.discard_open_entry(damage);  // and start again, as a page is half applied
    } catch (const Interrupted&) {
      journals.seal();
      throw;
    }
  }
}

double likely_share_from_journals(const Scenario& scenario, const RunContext& context) {
  const wired::Blueprint blueprint(*scenario.wired, *scenario.workload);
  const Journals journals(blueprint, scenario.name, scenario.duration(), context.store);
  double best = 0;
  for (const Journal& journal : journals.stored()) {
    Time covered{};
    for (const auto& [begin, place] : journal.pages) {
      covered += place.end - begin;
    }
    best = std::max(best, journal.likely_share *
                              std::min(1.0, to_seconds(covered) / to_seconds(scenario.duration())));
  }
  return best;
}

}  // namespace tps
