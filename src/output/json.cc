#include "tps/output/json.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tps/metrics/metric.h"

namespace tps {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kRunFormat = 1;

std::string text_of(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

std::string hex(std::uint64_t fingerprint) {
  return fmt::format("{:016x}", fingerprint);
}

std::uint64_t from_hex(const Json& text) {
  return std::stoull(text.get<std::string>(), nullptr, 16);
}

Json figures_json(const Figures& figures) {
  Json json = Json::object();
  for (std::size_t number = 0; number < figures.size(); ++number) {
    const Metric& metric = all_metrics()[number];
    const std::optional<double>& figure = figures[number];
    json[std::string(metric.key)] =
        figure && metric.adds_up() ? Json(static_cast<std::uint64_t>(*figure)) : or_null(figure);
  }
  return json;
}

Json scenario_json(const Scenario& scenario) {
  return {{"nodes", scenario.workload->movement.node_count()},
          {"flows", scenario.workload->flows.size()},
          {"protocol", scenario.kind()},
          {"duration_s", to_seconds(scenario.duration())},
          {"digest", scenario.digest().hex()},
          {"truth_digest", scenario.ground_truth().digest().hex()}};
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

Json cost_json(const RunCost& cost) {
  return {{"wall_s", cost.wall.count()},
          {"cpu_s", cost.cpu.count()},
          {"slowest_segment_s", cost.slowest_segment.count()},
          {"critical_path_s", cost.critical_path.count()},
          {"history_s", cost.history.count()},
          {"estimate_s", cost.estimate.count()},
          {"cold_chain_s", cost.cold_chain.count()},
          {"events_executed", cost.events_executed},
          {"events_reused", 0},
          {"peak_rss_bytes", cost.peak_rss_bytes}};
}

Json range_json(const Range& range) {
  return {{"low", range.low}, {"high", range.high}};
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

Json segment_json(const SegmentReport& segment, Time duration) {
  return {{"begin_s", to_seconds(time_of(segment.begin, duration))},
          {"end_s", to_seconds(time_of(segment.end, duration))},
          {"ticks", {segment.begin, segment.end}},
          {"exact", segment.exact},
          {"sent", segment.activity.sent},
          {"delivered", segment.activity.delivered},
          {"routing_packets", segment.activity.routing_packets},
          {"routing_bytes", segment.activity.routing_bytes},
          {"frames_sent", segment.activity.frames_sent},
          {"fingerprint", hex(segment.fingerprint)},
          {"cpu_s", segment.cpu.count()}};
}

SegmentReport parse_segment(const Json& json) {
  const SegmentReport segment{json.at("ticks").at(0),
                              json.at("ticks").at(1),
                              json.at("exact"),
                              {json.at("sent"), json.at("delivered"), json.at("routing_packets"),
                               json.at("routing_bytes"), json.at("frames_sent")},
                              from_hex(json.at("fingerprint")),
                              Cost(json.at("cpu_s").get<double>())};
  if (segment.begin < 0 || segment.begin > segment.end || segment.end > kTicksPerRun) {
    throw std::out_of_range("a segment lies outside the run");
  }
  return segment;
}

RunRecord parse_record(const Json& json) {
  const Json& scenario = json.at("scenario");
  RunRecord record{.exact = json.at("exact"),
                   .fingerprint = from_hex(json.at("fingerprint")),
                   .scenario_digest = scenario.at("digest"),
                   .truth_digest = scenario.at("truth_digest"),
                   .plan_digest = json.at("plan").at("digest"),
                   .duration = from_seconds(scenario.at("duration_s")),
                   .rounds = std::max(1U, static_cast<std::uint32_t>(json.at("rounds").size())),
                   .slowest_segment = Cost(json.at("cost").at("slowest_segment_s").get<double>()),
                   .cold_chain = Cost(json.at("cost").at("cold_chain_s").get<double>())};
  for (const Metric& metric : all_metrics()) {
    const Json figure = json.at("metrics").value(std::string(metric.key), Json());
    record.figures.push_back(figure.is_null() ? std::nullopt : std::optional(figure.get<double>()));
  }
  for (const Json& segment : json.at("segments")) {
    record.segments.push_back(parse_segment(segment));
  }
  return record;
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
            {"cost", cost_json(result.cost)}};
  for (std::size_t reason = 0; reason < kDropReasonNames.size(); ++reason) {
    json["metrics"]["drops"][std::string(kDropReasonNames[reason])] = result.tally.drops[reason];
  }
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
  for (const SegmentReport& segment : result.segments) {
    json["segments"].push_back(segment_json(segment, scenario.duration()));
  }
  json["tps"] = {{"version", TPS_VERSION}, {"model", kModelVersion}, {"format", kRunFormat}};
  return text_of(json);
}

RunRecord parse_run_json(const std::string& text, const Origin& origin) {
  constexpr std::string_view kFix = "name a folder that tpsrun --out wrote, or run that again";
  try {
    const Json json = Json::parse(text);
    if (json.at("tps").at("format").get<int>() > kRunFormat) {
      throw InputError(origin, "this result is of a newer format", "upgrade tps");
    }
    return parse_record(json);
  } catch (const Json::exception& error) {
    throw InputError(origin, fmt::format("this is no result of tpsrun ({})", error.what()), kFix);
  } catch (const std::logic_error& error) {
    throw InputError(origin, fmt::format("this result is damaged ({})", error.what()), kFix);
  }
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
