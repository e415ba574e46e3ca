#include "tps/run/run.h"

#include <numeric>

#include "tps/metrics/metric.h"
#include "tps/run/single_value.h"

namespace tps {
namespace {

EntryKey truth_key(const std::string& scenario_digest) {
  return StageStore::key("serial-run", Digest().add(scenario_digest));
}

void store_ground_truth(const Scenario& scenario, const Rounds& rounds, const RunContext& context) {
  const EntryKey key = truth_key(scenario.digest().hex());
  if (context.team.ask_leader(
          [&] { return context.store.exists() && !context.store.contains(key); })) {
    write_value(key, encode(rounds.segments().front().outcome), context);
  }
}

void describe_segments(Time duration, const Past& past, const Rounds& rounds, RunResult& result) {
  for (std::size_t number = 0; number < rounds.segments().size(); ++number) {
    const Rounds::Segment& segment = rounds.segments()[number];
    const Outcome& outcome = segment.outcome;
    result.segments.push_back(
        {past.history.cuts[number], past.history.cuts[number + 1], segment.exact,
         std::accumulate(outcome.ticks.begin(), outcome.ticks.end(), Activity()),
         outcome.stretch.all_fates().fingerprint, outcome.cpu});
    result.warmup = std::max(result.warmup, time_of(past.history.cuts[number], duration) -
                                                past.history.starts[number].time);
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
    result.tally = rounds.total();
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

  if (result.exact && plan.segments == 1 && scenario.substitutions.empty()) {
    store_ground_truth(scenario, rounds, context);
  }
  const ProcessUsage usage = context.team.usage();
  result.cost = {.wall = context.team.wall(),
                 .cpu = usage.cpu,
                 .slowest_segment = rounds.slowest_segment(),
                 .critical_path = context.team.critical_path(),
                 .history = past.history_cpu,
                 .estimate = past.reference_cpu,
                 .events_executed = rounds.events(),
                 .peak_rss_bytes = usage.peak_rss_bytes};
  describe_segments(scenario.duration(), past, rounds, result);
  return result;
}

std::optional<Outcome> find_ground_truth(const std::string& scenario_digest,
                                         const RunContext& context) {
  return read_value(truth_key(scenario_digest), decode_outcome, context);
}

Outcome obtain_ground_truth(const Scenario& scenario, const RunContext& context) {
  const Scenario serial = scenario.ground_truth();
  if (std::optional<Outcome> stored = find_ground_truth(serial.digest().hex(), context)) {
    return std::move(*stored);
  }
  const Neighborhoods neighborhoods = prepare_neighborhoods(serial, context);
  const Past past = obtain_past(serial, neighborhoods, context);
  Rounds rounds(serial, neighborhoods.make_search, past.history, context);
  rounds.run_next();
  store_ground_truth(serial, rounds, context);
  return rounds.segments().front().outcome;
}

}  // namespace tps
