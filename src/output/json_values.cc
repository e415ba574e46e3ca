#include "tps/output/json_values.h"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <vector>

namespace tps {
namespace {

constexpr std::array<std::pair<const char*, std::uint64_t IntervalTally::*>, 8> kIntervalCounts{{
    {"sent", &IntervalTally::sent},
    {"delivered", &IntervalTally::delivered},
    {"dropped", &IntervalTally::dropped},
    {"delivered_bytes", &IntervalTally::delivered_bytes},
    {"delay_ns", &IntervalTally::delay_nanoseconds},
    {"routing_packets", &IntervalTally::routing_packets},
    {"routing_bytes", &IntervalTally::routing_bytes},
    {"frames_sent", &IntervalTally::frames_sent},
}};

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
          {"cpu_s", segment.cpu.count()},
          {"events_executed", segment.events_executed},
          {"events_reused", segment.events_reused},
          {"history_from_s", to_seconds(segment.history.begin)},
          {"warmup_from_s", to_seconds(segment.history.end)},
          {"reused_until_s", to_seconds(segment.reused_until)}};
}

}  // namespace

std::string text_of(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string hex(std::uint64_t fingerprint) {
  return fmt::format("{:016x}", fingerprint);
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

Json drops_json(const DropCounts& drops) {
  Json json;
  for (std::size_t reason = 0; reason < drops.size(); ++reason) {
    json[std::string(kDropReasonNames[reason])] = drops[reason];
  }
  return json;
}

Json range_json(const Range& range) {
  return {{"low", range.low}, {"high", range.high}};
}

Json version_json() {
  return {{"version", TPS_VERSION}, {"model", kModelVersion}, {"format", kRunFormat}};
}

Json timeline_json(const Timeline& timeline) {
  Json json{{"interval_ns", timeline.width().count()}};
  for (const auto& [key, count] : kIntervalCounts) {
    Json& column = json[key];
    for (const IntervalTally& interval : timeline.intervals()) {
      column.push_back(interval.*count);
    }
  }
  return json;
}

Timeline timeline_from(const Json& json) {
  std::vector<IntervalTally> intervals(json.at("sent").size());
  for (const auto& [key, count] : kIntervalCounts) {
    for (std::size_t number = 0; number < intervals.size(); ++number) {
      intervals[number].*count = json.at(key).at(number);
    }
  }
  return {std::max(Time(1), Time(json.at("interval_ns").get<std::int64_t>())),
          std::move(intervals)};
}

Json segments_json(std::span<const SegmentReport> segments, Time duration) {
  Json json = Json::array();
  for (const SegmentReport& segment : segments) {
    json.push_back(segment_json(segment, duration));
  }
  return json;
}

}  // namespace tps
