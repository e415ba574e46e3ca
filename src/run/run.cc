#include "tps/run/run.h"

#include "tps/metrics/metric.h"
#include "tps/run/reuse/journaled_run.h"

namespace tps {
namespace {

void describe_segments(Time duration, const Past& past, const Rounds& rounds, RunResult& result) {
  for (std::size_t number = 0; number < rounds.segments().size(); ++number) {
    const Rounds::Segment& segment = rounds.segments()[number];
    const Outcome& outcome = segment.outcome;
    const SegmentStart& start = past.history.starts[number];
    const Tally tally = outcome.stretch.all_fates();
    result.segments.push_back({past.history.cuts[number],
                               past.history.cuts[number + 1],
                               segment.exact,
                               activity_of(tally),
                               tally.fingerprint,
                               outcome.cpu,
                               outcome.events - segment.reuse.events,
                               segment.reuse.events,
                               {start.time - std::min(start.time, start.age), start.time},
                               segment.reuse.until});
    result.warmup =
        std::max(result.warmup, time_of(past.history.cuts[number], duration) - start.time);
    result.cost.cold_chain = std::max(result.cost.cold_chain, segment.chain);
  }
}

}  // namespace

Figures figures_of(const Tally& tally, Time duration) {
  Figures figures;
  for (const Metric& metric : all_metrics()) {
    figures.push_back(metric.of(tally, duration));
  }
  return figures;
}

RunResult run_scenario(const Scenario& scenario, const RunContext& context,
                       const std::function<void(const RoundReport&)>& on_round) {
  const Plan& plan = scenario.plan;
  const Neighborhoods neighborhoods = prepare_neighborhoods(scenario, context);
  const Past past = obtain_past(scenario, neighborhoods, context);
  Rounds rounds(scenario, neighborhoods.make_search, past.history, context);
  RunResult result{.neighbors = neighborhoods.choice};
  do {
    rounds.run_next();
    result.used_stand_in = rounds.used_stand_in();
    result.exact = rounds.all_exact() && !result.used_stand_in;
    Totals totals = rounds.total();
    result.tally = std::move(totals.tally);
    result.breakdown = std::move(totals.breakdown);
    result.estimate.reset();
    if (plan.estimates && !result.exact) {
      result.estimate = estimate_serial_run(scenario, past, rounds);
    }
    result.rounds.push_back({rounds.done(), rounds.exact_count(),
                             figures_of(result.tally, scenario.duration()), result.estimate});
    if (on_round) {
      on_round(result.rounds.back());
    }
  } while (!rounds.all_exact() && rounds.done() < plan.most_rounds &&
           !(plan.tolerance && result.accurate(*plan.tolerance)));

  result.reuse = rounds.reuse();
  const ProcessUsage usage = context.team.usage();
  result.cost = {.wall = context.team.wall(),
                 .cpu = usage.cpu,
                 .slowest_segment = rounds.slowest_segment(),
                 .critical_path = context.team.critical_path(),
                 .history = past.history_cpu,
                 .estimate = past.reference_cpu,
                 .events_executed = rounds.events() - result.reuse.events,
                 .peak_rss_bytes = usage.peak_rss_bytes};
  describe_segments(scenario.duration(), past, rounds, result);
  return result;
}

Forecast forecast(const Scenario& scenario, const RunContext& context) {
  const std::optional<History> history = stored_history(scenario, context);
  if (!history || !context.reuses()) {
    return {.builds_history = !history};
  }
  const SearchFactory no_search;
  const double stored = Rounds(scenario, no_search, *history, context).share_stored();
  if (stored < 1 && keeps_journal(scenario, context)) {
    return {.share_reused = likely_share_from_journals(scenario, context), .is_guess = true};
  }
  return {.share_reused = stored};
}

}  // namespace tps
