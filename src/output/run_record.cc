#include "tps/output/run_record.h"

#include <fmt/format.h>
#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include "tps/output/json_values.h"

namespace tps {
namespace {

std::uint64_t from_hex(const Json& text) {
  return std::stoull(text.get<std::string>(), nullptr, 16);
}

Time time_in(const Json& seconds) {
  return from_seconds(seconds.get<double>());
}

SegmentReport parse_segment(const Json& json) {
  const SegmentReport segment{
      json.at("ticks").at(0),
      json.at("ticks").at(1),
      json.at("exact"),
      {json.at("sent"), json.at("delivered"), json.at("routing_packets"), json.at("routing_bytes"),
       json.at("frames_sent")},
      from_hex(json.at("fingerprint")),
      Cost(json.at("cpu_s").get<double>()),
      json.at("events_executed"),
      json.at("events_reused"),
      {time_in(json.at("history_from_s")), time_in(json.at("warmup_from_s"))},
      time_in(json.at("reused_until_s"))};
  if (segment.begin < 0 || segment.begin > segment.end || segment.end > kTicksPerRun) {
    throw std::out_of_range("a segment lies outside the run");
  }
  return segment;
}

RunRecord parse_record(const Json& json) {
  const Json& scenario = json.at("scenario");
  RunRecord record{.model = json.at("tps").at("model"),
                   .exact = json.at("exact"),
                   .fingerprint = from_hex(json.at("fingerprint")),
                   .scenario_digest = scenario.at("digest"),
                   .truth_address = scenario.at("ground_truth"),
                   .plan_digest = json.at("plan").at("digest"),
                   .duration = time_in(scenario.at("duration_s")),
                   .rounds = std::max(1U, static_cast<std::uint32_t>(json.at("rounds").size())),
                   .slowest_segment = Cost(json.at("cost").at("slowest_segment_s").get<double>()),
                   .cold_chain = Cost(json.at("cost").at("cold_chain_s").get<double>())};
  const Json estimate = json.value("estimate", Json::object());
  for (const Metric& metric : all_metrics()) {
    const std::string key(metric.key);
    const Json figure = json.at("metrics").value(key, Json());
    record.figures.push_back(figure.is_null() ? std::nullopt : std::optional(figure.get<double>()));
    if (estimate.contains(key)) {
      record.estimate[key] = {estimate[key].at("low"), estimate[key].at("high")};
    }
  }
  for (const Json& segment : json.at("segments")) {
    record.segments.push_back(parse_segment(segment));
  }
  return record;
}

template <class Parse>
auto parse_or_reject(const std::string& text, const Origin& origin, const Parse& parse) {
  constexpr std::string_view kFix = "name a folder that tpsrun --out wrote, or run that again";
  try {
    return parse(Json::parse(text));
  } catch (const Json::exception& error) {
    throw InputError(origin, fmt::format("this is no result of tpsrun ({})", error.what()), kFix);
  } catch (const std::logic_error& error) {
    throw InputError(origin, fmt::format("this result is damaged ({})", error.what()), kFix);
  }
}

}  // namespace

RunRecord parse_result(const std::string& text, const Origin& origin) {
  return parse_or_reject(text, origin, [&](const Json& json) {
    if (json.at("tps").at("format").get<int>() > kRunFormat) {
      throw InputError(origin, "this result is of a newer format", "upgrade tps");
    }
    if (json.contains("study")) {
      throw InputError(origin, "this is the result of a study", "name the folder of a single run");
    }
    return parse_record(json);
  });
}

Timeline parse_timeline(const std::string& text, const Origin& origin) {
  return parse_or_reject(text, origin, [](const Json& json) { return timeline_from(json); });
}

bool is_result(const std::string& text) {
  const Json json = Json::parse(text, nullptr, false);
  const Json::json_pointer format("/tps/format");
  return json.contains(format) && json[format].is_number() && json[format] <= kRunFormat;
}

}  // namespace tps
