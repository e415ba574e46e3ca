#include "tps/output/summary.h"

#include <fmt/format.h>

#include "tps/output/inputs.h"
#include "tps/output/text_format.h"

namespace tps {
namespace {

std::string format_cost(Cost cost) {
  return format_seconds(cost.count());
}

std::string describe_neighbors(const NeighborChoice& choice) {
  if (choice.method == SearchMethod::all_pairs) {
    return std::string(choice.method_name());
  }
  return fmt::format("{}, epoch {} s, cell {} m", choice.method_name(), to_seconds(choice.epoch),
                     choice.cell.value);
}

void add_reuse(const RunResult& result, TextTable& facts) {
  const Reuse& reuse = result.reuse;
  if (reuse.events > 0 || reuse.ended_by) {
    facts.add({"reused",
               fmt::format("{} of the events, from the run {}",
                           format_share(reuse.events, reuse.events + result.cost.events_executed),
                           in_quotes(reuse.source))});
  }
  if (const std::optional<Change>& change = reuse.ended_by) {
    facts.add({"first change",
               fmt::format("{}{}{}, at {:.9g} s", change->what, change->where.empty() ? "" : " ",
                           change->where, to_seconds(change->time))});
  } else if (reuse.events > 0 && result.cost.events_executed > 0) {
    facts.add({"first change", "none; the rest was not stored"});
  }
  if (result.reuse_checked) {
    facts.add({"checked", "computed again without the store, with the same result"});
  }
}

std::string metric_table(const Scenario& scenario, const RunResult& result) {
  TextTable table("lrl");
  if (result.estimate) {
    table.add({"", "this run", "serial run (95% interval)"});
  }
  for (const Metric& metric : all_metrics()) {
    if (scenario.wired && (metric.key.starts_with("routing") || metric.key == "duplicates")) {
      continue;
    }
    std::vector<std::string> row{
        std::string(metric.label),
        format_figure(metric, metric.of(result.tally, scenario.duration()))};
    if (result.estimate && result.estimate->intervals.contains(std::string(metric.key))) {
      const Range range = result.estimate->intervals.at(std::string(metric.key));
      row.push_back(fmt::format("{} to {}", format_figure(metric, range.low),
                                format_figure(metric, range.high)));
    }
    table.add(std::move(row));
    for (std::size_t reason = 0; metric.key == "dropped" && reason < kDropReasonNames.size();
         ++reason) {
      if (const std::uint64_t drops = result.tally.drops[reason]; drops > 0) {
        table.add({fmt::format("  {}", kDropReasonNames[reason]),
                   format_count(static_cast<double>(drops))});
      }
    }
  }
  return table.text();
}

std::string error_table(const Comparison& comparison) {
  TextTable table("lrrr");
  table.add({"", "run", comparison.against_truth ? "serial" : "other", "error"});
  for (std::size_t number = 0; number < all_metrics().size(); ++number) {
    const Metric& metric = all_metrics()[number];
    table.add({std::string(metric.label), format_figure(metric, comparison.run.figures[number]),
               format_figure(metric, comparison.reference.figures[number]),
               format_error(comparison.error(number))});
  }
  return table.text();
}

std::string segment_table(std::span<const SegmentError> segments) {
  TextTable table("rrrr");
  table.add({"segment from", "delivered", "routing bytes", "frames sent"});
  for (const SegmentError& segment : segments) {
    table.add({fmt::format("{:.1f} s", to_seconds(segment.span.begin)),
               format_error(segment.delivered), format_error(segment.routing_bytes),
               format_error(segment.frames_sent)});
  }
  return table.text();
}

std::string seed_table(const SeedStudy& study) {
  constexpr std::array kVerdicts{"no bias found", "bias below the noise", "BIASED"};
  TextTable table("lrrrl");
  table.add(
      {fmt::format("over {} seeds", study.seeds), "mean error", "95% interval", "serial spread"});
  for (std::size_t number = 0; number < study.errors.size(); ++number) {
    if (const std::optional<SeedError>& error = study.errors[number]) {
      table.add({std::string(all_metrics()[number].label), format_error(error->mean),
                 fmt::format("{} to {}", format_error(error->interval.low),
                             format_error(error->interval.high)),
                 fmt::format("{:.2f}%", 100 * error->serial_spread),
                 kVerdicts.at(static_cast<std::size_t>(error->verdict()))});
    }
  }
  return table.text();
}

}  // namespace

std::string headline(const Scenario& scenario) {
  return fmt::format(
      "{}, {}, {}, {} s",
      counted(scenario.workload->movement.node_count(), scenario.wired ? "host" : "node"),
      counted(scenario.workload->flows.size(), "flow"), scenario.kind(),
      to_seconds(scenario.duration()));
}

std::string describe_plan(const Scenario& scenario, const RunResult& result) {
  const Plan& plan = scenario.plan;
  std::string text = plan.segments == 1
                         ? "serial"
                         : fmt::format("{} segments, history {}, warm-up {:g} s, {}", plan.segments,
                                       plan.history_name(), to_seconds(result.warmup),
                                       counted(result.rounds.size(), "round"));
  return result.used_stand_in ? text + ", with stand-ins" : text;
}

std::string describe_bias(const Estimate& estimate, double tolerance) {
  if (estimate.young_starts) {
    return fmt::format(
        "NOT ACCURATE: segments start from too short a past (estimated bias {:.1f}% or more)",
        100 * estimate.bias);
  }
  return fmt::format("{}estimated bias {:.1f}%, {} the tolerance of {:g}%",
                     estimate.within(tolerance) ? "" : "NOT ACCURATE: ", 100 * estimate.bias,
                     estimate.within(tolerance) ? "within" : "above", 100 * tolerance);
}

std::string run_summary(const Scenario& scenario, const RunResult& result) {
  const RunCost& cost = result.cost;
  TextTable facts("ll");
  if (result.estimate) {
    facts.add({"accuracy",
               describe_bias(*result.estimate, scenario.plan.tolerance.value_or(kUsualTolerance))});
  }
  if (scenario.history_from && !result.exact) {
    facts.add({"shared history", "runs that share a history are not independent replications"});
  }
  add_input_rows(scenario, facts);
  facts.add({"fingerprint", fmt::format("{:016x}", result.tally.fingerprint)});
  if (result.neighbors) {
    facts.add({"neighbours", describe_neighbors(*result.neighbors)});
  }
  add_reuse(result, facts);
  facts.add({"cost", fmt::format("{} wall, {} CPU, {} peak memory, {}", format_cost(cost.wall),
                                 format_cost(cost.cpu),
                                 format_bytes(static_cast<double>(cost.peak_rss_bytes)),
                                 counted(cost.events_executed, "event"))});
  if (scenario.plan.segments > 1) {
    facts.add({"of that CPU", fmt::format("{} slowest segment, {} history, {} estimate",
                                          format_cost(cost.slowest_segment),
                                          format_cost(cost.history), format_cost(cost.estimate))});
  }
  return fmt::format("{}\n{}: {}\n\n{}\n{}", headline(scenario),
                     result.exact ? "Exact" : "Approximate", describe_plan(scenario, result),
                     metric_table(scenario, result), facts.text());
}

std::string round_line(const Scenario& scenario, const RoundReport& round) {
  std::string line = fmt::format("round {}: {} of {} segments exact", round.number,
                                 round.exact_segments, scenario.plan.segments);
  for (const std::string& key : kJudgedMetrics) {
    const Metric& metric = metric_named(key);
    line += fmt::format(", {} {}", metric.label,
                        format_figure(metric, round.figures[metric_number(key)]));
  }
  return round.estimate ? line + fmt::format(", estimated bias {:.1f}%", 100 * round.estimate->bias)
                        : line;
}

std::optional<std::string> unmet_tolerance(const Scenario& scenario, const RunResult& result) {
  const std::optional<double> tolerance = scenario.plan.tolerance;
  if (!tolerance || result.accurate(*tolerance)) {
    return std::nullopt;
  }
  return fmt::format("parallel.tolerance = {:g}% cannot be met {}", 100 * *tolerance,
                     result.used_stand_in
                         ? "with stand-ins; remove [[substitute]] and link.model"
                         : fmt::format("in {}; raise or remove parallel.iterations",
                                       counted(result.rounds.size(), "round")));
}

std::string generated_summary(const Scenario& scenario, const Generated& generated) {
  const auto state = [](bool built) { return built ? "built" : "already stored"; };
  TextTable table("ll");
  add_input_rows(scenario, table);
  if (const std::optional<StoredNeighborhoods>& stored = generated.neighborhoods) {
    table.add(
        {"neighbourhoods", fmt::format("{} of {} s, {}, {}", counted(stored->epochs, "epoch"),
                                       to_seconds(stored->choice.epoch),
                                       format_bytes(static_cast<double>(stored->bytes_on_disk)),
                                       state(!stored->found))});
  } else if (scenario.wireless) {
    table.add({"neighbourhoods", "not stored, because neighbors.method names another method"});
  }
  table.add(
      {"history", generated.start_states == 0
                      ? "this plan needs no start states"
                      : fmt::format("{}, {}, {}, {}", scenario.plan.history_name(),
                                    counted(generated.start_states, "start state"),
                                    format_bytes(static_cast<double>(generated.start_state_bytes)),
                                    state(generated.history_cpu > Cost{}))});
  table.add({"cost", fmt::format("{} wall, {} CPU", format_cost(generated.wall),
                                 format_cost(generated.usage.cpu))});
  return fmt::format("{}\n\n{}", headline(scenario), table.text());
}

std::string comparison_summary(const Comparison& comparison) {
  const auto kind = [](const RunRecord& run) { return run.exact ? "exact" : "approximate"; };
  std::string text = fmt::format(
      "{} ({}) against {}\n\n{}\n", in_quotes(comparison.run.name), kind(comparison.run),
      comparison.against_truth ? "the serial run"
                               : fmt::format("{} ({})", in_quotes(comparison.reference.name),
                                             kind(comparison.reference)),
      error_table(comparison));
  if (comparison.segments.size() > 1 && !comparison.identical()) {
    text += segment_table(comparison.segments) + "\n";
  }
  if (comparison.seeds) {
    text += seed_table(*comparison.seeds) + "\n";
  }
  if (const std::optional<FirstDifference>& difference = comparison.first_difference) {
    text += fmt::format(
        "First difference, at {:.9f} s\n  run:    {}\n  {} {}\n\n", to_seconds(difference->time),
        difference->first.value_or("nothing"),
        comparison.against_truth ? "serial:" : "other: ", difference->second.value_or("nothing"));
  }
  return text + fmt::format(
                    "Speed-up, computed for one worker per segment: {:.1f} from stored history, "
                    "{:.1f} cold.\n{}\n",
                    comparison.use_phase_speedup(), comparison.cold_speedup(),
                    comparison.verdict());
}

}  // namespace tps
