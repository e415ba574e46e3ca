#include "tps/output/report/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tps/kernel/utf8.h"
#include "tps/neighbors/positions.h"
#include "tps/output/result_rows.h"
#include "tps/output/text_format.h"
#include "tps/wired/model.h"

namespace tps {

namespace {

constexpr std::uint32_t kMostMapNodes = 20'000;
constexpr std::uint32_t kMostPositions = 100'000;
constexpr std::uint32_t kMostFrames = 121;
constexpr std::size_t kMostLinks = 3000;

// In whole units, which are shorter to write. The heights are left out if all are 0.
Json frame_json(Positions& positions, std::span<const NodeId> nodes, Time time, Metres unit) {
  Json x = Json::array();
  Json y = Json::array();
  Json z = Json::array();
  bool flat = true;
  for (const NodeId node : nodes) {
    const bool present = positions.present(node, time);
    const Vector3 place = positions.of(node, time);
    const auto in_units = [&](double metres) {
      return present ? Json(std::llround(metres / unit.value)) : Json();
    };
    x.push_back(in_units(place.x));
    y.push_back(in_units(place.y));
    z.push_back(in_units(place.z));
    flat &= !present || place.z == 0;
  }
  return {{"time_s", to_seconds(time)},
          {"x", std::move(x)},
          {"y", std::move(y)},
          {"z", flat ? Json() : std::move(z)}};
}

std::string map_note(std::size_t shown, std::uint32_t nodes, std::uint32_t frames) {
  if (shown < nodes) {
    return fmt::format("Thinned out to {} of the {}, without links, at {}.",
                       format_count(static_cast<double>(shown)), counted(nodes, "node"),
                       counted(frames, "instant"));
  }
  return frames < kMostFrames ? fmt::format("Thinned out to {}, from the usual {}.",
                                            counted(frames, "instant"), kMostFrames)
                              : "";
}

}  // namespace

Json map_json(const Scenario& scenario) {
  const Movement& movement = scenario.workload->movement;
  std::vector<bool> ends_flow(movement.node_count());
  for (const Flow& flow : scenario.workload->flows) {
    ends_flow[index(flow.from)] = true;
    ends_flow[index(flow.to)] = true;
  }

  const Metres range = scenario.wireless.value().radio.ranges.decode;
  const Metres unit = range * (1.0 / 250);
  Json map{{"range_m", range.value}, {"unit_m", unit.value}};
  std::vector<NodeId> nodes;
  const std::uint32_t stride = (movement.node_count() - 1) / kMostMapNodes + 1;
  for (std::uint32_t node = 0; node < movement.node_count(); node += stride) {
    nodes.push_back(node_at(node));
    map["names"].push_back(shown_name(movement.name(node_at(node))));
    map["ends_flow"].push_back(static_cast<bool>(ends_flow[node]));
  }

  const auto frames = static_cast<std::uint32_t>(
      std::min<std::size_t>(kMostFrames, kMostPositions / nodes.size() + 1));
  Positions positions(movement);
  for (std::uint32_t frame = 0; frame < frames; ++frame) {
    const Time time =
        std::min(scenario.duration() / (frames - 1) * frame, scenario.duration() - Time(1));
    map["frames"].push_back(frame_json(positions, nodes, time, unit));
  }
  map["has_all_nodes"] = stride == 1;
  map["note"] = map_note(nodes.size(), movement.node_count(), frames);
  return map;
}

Json topology_json(const Scenario& scenario, const Breakdown& breakdown) {
  const wired::Topology& topology = scenario.wired->topology();
  std::vector<std::size_t> channels;
  for (std::size_t channel = 0; channel < topology.channels.size(); ++channel) {
    if (at(topology.channels[channel].from.part) < topology.detailed_parts) {
      channels.push_back(channel);
    }
  }
  Json json{{"parts", Json::array()}, {"links", Json::array()}};
  if (channels.size() > kMostLinks) {
    json["note"] = fmt::format("Thinned out to the {} busiest of {}; links.csv has them all.",
                               format_count(kMostLinks), counted(channels.size(), "one-way link"));
    std::ranges::stable_sort(channels, std::greater(), [&](std::size_t channel) {
      return breakdown.stations[channel].frames_sent;
    });
    channels.resize(kMostLinks);
  }

  std::map<wired::PartIndex, std::size_t> places;
  const auto place_of = [&](const wired::End& end) {
    const auto [place, is_new] = places.try_emplace(end.part, places.size());
    if (is_new) {
      json["parts"].push_back(shown_name(topology[end.part].path));
    }
    return place->second;
  };
  for (const std::size_t channel : channels) {
    const StationTally& tally = breakdown.stations[channel];
    Json link{{"from", place_of(topology.channels[channel].from)},
              {"to", place_of(topology.channels[channel].to)},
              {"frames", tally.frames_sent},
              {"dropped", sum_of(tally.drops)},
              {"load", utilisation(scenario, breakdown, channel)}};
    json["links"].push_back(std::move(link));
  }
  return json;
}

std::string shown_name(std::string_view name) {
  constexpr std::size_t kLongest = 80;
  return shortened(name, kLongest, "…");
}

}  // namespace tps
