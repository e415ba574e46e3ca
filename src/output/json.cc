#include "tps/output/json.h"

#include <fmt/core.h>

#include "tps/metrics/metric.h"
#include "tps/output/inputs.h"
#include "tps/output/json_values.h"
#include "tps/run/ground_truth.h"
#include "tps/run/study/means.h"

namespace tps {
namespace {

Json scenario_json(const Scenario& scenario) {
  return {{"name", scenario.name},
          {"nodes", scenario.workload->movement.node_count()},
          {"flows", scenario.workload->flows.size()},
          {"protocol", scenario.kind()},
          {"duration_s", to_seconds(scenario.duration())},
          {"inputs", inputs_json(scenario)},
          {"digest", scenario.digest().hex()},
          {"ground_truth", ground_truth_address(scenario)}};
}

Json plan_json(const Scenario& scenario) {
  const Plan& plan = scenario.plan;
  return {{"segments", plan.segments},
          {"history", plan.segments > 1 ? plan.history_name() : "none"},
          {"shared_history", scenario.history_from != nullptr},
          {"digest", scenario.plan_digest().hex()}};
}

Json neighbors_json(const NeighborChoice& choice) {
  return {{"method", choice.method_name()},
          {"epoch_s", to_seconds(choice.epoch)},
          {"cell_m", choice.cell.value}};
}

Json cost_json(const RunCost& cost, const Reuse& reuse) {
  return {{"wall_s", cost.wall.count()},
          {"cpu_s", cost.cpu.count()},
          {"slowest_segment_s", cost.slowest_segment.count()},
          {"critical_path_s", cost.critical_path.count()},
          {"history_s", cost.history.count()},
          {"estimate_s", cost.estimate.count()},
          {"cold_chain_s", cost.cold_chain.count()},
          {"events_executed", cost.events_executed},
          {"events_reused", reuse.events},
          {"peak_rss_bytes", cost.peak_rss_bytes}};
}

Json reuse_json(const RunResult& result) {
  const Reuse& reuse = result.reuse;
  const std::uint64_t events =
      std::max<std::uint64_t>(1, reuse.events + result.cost.events_executed);
  Json json{{"from", reuse.events > 0 || reuse.ended_by ? Json(reuse.source) : Json()},
            {"share", static_cast<double>(reuse.events) / static_cast<double>(events)},
            {"first_change", nullptr},
            {"checked", result.reuse_checked}};
  if (const std::optional<Change>& change = reuse.ended_by) {
    json["first_change"] = {
        {"what", change->what}, {"where", change->where}, {"time_s", to_seconds(change->time)}};
  }
  return json;
}

Json accuracy_json(const Scenario& scenario, const RunResult& result) {
  const double tolerance = scenario.plan.tolerance.value_or(kUsualTolerance);
  Json json{{"accurate", result.accurate(tolerance)},
            {"tolerance", tolerance},
            {"used_stand_in", result.used_stand_in}};
  if (result.estimate) {
    json["estimated_bias"] = result.estimate->bias;
    json["young_starts"] = result.estimate->young_starts;
  }
  return json;
}

Json forecast_json(const Forecast& forecast) {
  return {{"builds_history", forecast.builds_history},
          {"share_reused", forecast.share_reused},
          {"is_guess", forecast.is_guess}};
}

Json values_json(const Sweep& sweep, std::span<const std::string> values) {
  Json json = Json::object();
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    const Json parsed = Json::parse(values[axis], nullptr, false);
    json[sweep.axes[axis].key] = parsed.is_discarded() ? Json(values[axis]) : parsed;
  }
  return json;
}

Json point_json(const Study& study, const StudyPoint& point) {
  Json json{{"values", values_json(study.sweep, study.sweep.values_of(point.combination))},
            {"seed", point.seed}};
  if (point.failed()) {
    json["error"] = point.error;
  } else if (study.dry_run) {
    json.update(forecast_json(point.forecast));
  } else {
    json.update({{"exact", point.exact},
                 {"fingerprint", hex(point.fingerprint)},
                 {"metrics", figures_json(point.figures)},
                 {"events_executed", point.events_executed},
                 {"events_reused", point.events_reused}});
    json["metrics"]["drops"] = drops_json(point.drops);
  }
  return json;
}

Json means_json(const Sweep& sweep, const CombinationMeans& combination) {
  Json metrics = Json::object();
  for (std::size_t number = 0; number < combination.means.size(); ++number) {
    if (const std::optional<Mean>& mean = combination.means[number]) {
      Json& json = metrics[std::string(all_metrics()[number].key)] = {{"mean", mean->value},
                                                                      {"runs", mean->runs}};
      json.update(mean->interval ? range_json(*mean->interval) : Json::object());
    }
  }
  return {{"values", values_json(sweep, combination.values)},
          {"runs", combination.runs},
          {"exact", combination.exact},
          {"metrics", metrics}};
}

Json seeds_json(const SeedStudy& study) {
  constexpr std::array kVerdicts{"no_bias_found", "bias_below_noise", "biased"};
  Json metrics = Json::object();
  for (std::size_t number = 0; number < study.errors.size(); ++number) {
    if (const std::optional<SeedError>& error = study.errors[number]) {
      metrics[std::string(all_metrics()[number].key)] = {
          {"mean_error", error->mean},
          {"low", error->interval.low},
          {"high", error->interval.high},
          {"serial_spread", error->serial_spread},
          {"verdict", kVerdicts.at(static_cast<std::size_t>(error->verdict()))}};
    }
  }
  return {{"count", study.seeds}, {"metrics", metrics}};
}

}  // namespace

std::string run_json(const Scenario& scenario, const RunResult& result) {
  Json json{{"exact", result.exact},
            {"fingerprint", hex(result.tally.fingerprint)},
            {"metrics", figures_json(figures_of(result.tally, scenario.duration()))},
            {"cost", cost_json(result.cost, result.reuse)}};
  json["metrics"]["drops"] = drops_json(result.tally.drops);
  json["reuse"] = reuse_json(result);
  if (result.estimate) {
    json["estimate"] = Json::object();
    for (const auto& [key, range] : result.estimate->intervals) {
      json["estimate"][key] = range_json(range);
    }
  }
  json["accuracy"] = accuracy_json(scenario, result);
  json["scenario"] = scenario_json(scenario);
  json["plan"] = plan_json(scenario);
  json["plan"]["warmup_s"] = to_seconds(result.warmup);
  json["neighbors"] = result.neighbors ? neighbors_json(*result.neighbors) : Json();
  for (const RoundReport& round : result.rounds) {
    json["rounds"].push_back(
        {{"exact_segments", round.exact_segments},
         {"estimated_bias", round.estimate ? Json(round.estimate->bias) : Json()},
         {"metrics", figures_json(round.figures)}});
  }
  json["segments"] = segments_json(result.segments, scenario.duration());
  json["tps"] = version_json();
  return text_of(json);
}

std::string study_json(const Study& study) {
  Json json{{"study",
             {{"keys", Json::array()}, {"seeds", study.sweep.seeds}, {"dry_run", study.dry_run}}}};
  for (const Sweep::Axis& axis : study.sweep.axes) {
    json["study"]["keys"].push_back({{"key", axis.key}, {"values", axis.values}});
  }
  std::uint64_t executed = 0;
  std::uint64_t reused = 0;
  for (const StudyPoint& point : study.points) {
    json["runs"].push_back(point_json(study, point));
    executed += point.events_executed;
    reused += point.events_reused;
  }
  if (!study.dry_run) {
    for (const CombinationMeans& combination : means_of(study)) {
      json["means"].push_back(means_json(study.sweep, combination));
    }
  }
  json["cost"] = {{"wall_s", study.wall.count()},
                  {"cpu_s", study.usage.cpu.count()},
                  {"events_executed", executed},
                  {"events_reused", reused},
                  {"peak_rss_bytes", study.usage.peak_rss_bytes}};
  json["tps"] = version_json();
  return text_of(json);
}

std::string dry_run_json(const Forecast& forecast) {
  return text_of(forecast_json(forecast));
}

std::string generated_json(const Scenario& scenario, const Generated& generated) {
  Json json{
      {"scenario", scenario_json(scenario)}, {"plan", plan_json(scenario)}, {"neighbors", nullptr}};
  if (const std::optional<StoredNeighborhoods>& stored = generated.neighborhoods) {
    json["neighbors"] = neighbors_json(stored->choice);
    json["neighbors"].update(
        {{"epochs", stored->epochs}, {"bytes", stored->bytes_on_disk}, {"built", !stored->found}});
  }
  json["history"] = {{"start_states", generated.start_states},
                     {"bytes", generated.start_state_bytes},
                     {"built", generated.history_cpu > Cost{}}};
  json["cost"] = {{"wall_s", generated.wall.count()},
                  {"cpu_s", generated.usage.cpu.count()},
                  {"history_s", generated.history_cpu.count()},
                  {"estimate_s", generated.estimate_cpu.count()},
                  {"peak_rss_bytes", generated.usage.peak_rss_bytes}};
  return text_of(json);
}

std::string comparison_json(const Comparison& comparison) {
  Json json{{"identical", comparison.identical()},
            {"errors", Json::object()},
            {"speedup",
             {{"use_phase", comparison.use_phase_speedup()}, {"cold", comparison.cold_speedup()}}},
            {"verdict", comparison.verdict()},
            {"metrics", figures_json(comparison.run.figures)},
            {"reference_metrics", figures_json(comparison.reference.figures)},
            {"segments", Json::array()}};
  for (std::size_t number = 0; number < all_metrics().size(); ++number) {
    json["errors"][std::string(all_metrics()[number].key)] = or_null(comparison.error(number));
  }
  for (const SegmentError& segment : comparison.segments) {
    json["segments"].push_back({{"begin_s", to_seconds(segment.span.begin)},
                                {"end_s", to_seconds(segment.span.end)},
                                {"errors",
                                 {{"delivered", or_null(segment.delivered)},
                                  {"routing_bytes", or_null(segment.routing_bytes)},
                                  {"frames_sent", or_null(segment.frames_sent)}}}});
  }
  if (comparison.seeds) {
    json["seeds"] = seeds_json(*comparison.seeds);
  }
  if (const std::optional<FirstDifference>& difference = comparison.first_difference) {
    json["first_difference"] = {{"time_s", to_seconds(difference->time)},
                                {"run", or_null(difference->first)},
                                {"reference", or_null(difference->second)}};
  }
  json["tps"] = version_json();
  return text_of(json);
}

std::string positions_json(const Movement& movement, Time time) {
  Json nodes = Json::array();
  for (std::uint32_t number = 0; number < movement.node_count(); ++number) {
    if (const std::optional<Vector3> at = movement.position(node_at(number), time)) {
      nodes.push_back(
          {{"id", movement.name(node_at(number))}, {"x", at->x}, {"y", at->y}, {"z", at->z}});
    }
  }
  return text_of({{"time_s", to_seconds(time)}, {"positions", nodes}});
}

std::string parameters_json(std::span<const Declaration> parameters) {
  Json json = Json::object();
  for (const Declaration& parameter : parameters) {
    json[parameter.key] = {{"unit", parameter.unit},
                           {"default", parameter.fallback},
                           {"allowed", parameter.allowed},
                           {"meaning", parameter.meaning}};
  }
  return text_of(json);
}

}  // namespace tps
