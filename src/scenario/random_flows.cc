#include "tps/scenario/random_flows.h"

#include <map>
#include <numeric>

namespace tps {
namespace {

// When at least two nodes are present, from time 0 on.
std::vector<Interval> times_with_company(const Outline& outline) {
  std::map<Time, std::int64_t> arrivals;
  for (const std::vector<Interval>& stays : outline.stays) {
    for (const Interval stay : stays) {
      ++arrivals[std::max(stay.begin, Time{})];
      --arrivals[std::max(stay.end, Time{})];
    }
  }
  std::vector<Interval> times;
  std::int64_t present = 0;
  for (const auto& [time, change] : arrivals) {
    if (present < 2 && present + change >= 2) {
      times.push_back({time, kNever});
    } else if (present >= 2 && present + change < 2) {
      times.back().end = time;
    }
    present += change;
  }
  return times;
}

// The parts of `times` within the window. Failing that, as much from the start of the next one, or
// of the last.
std::vector<Interval> start_times(const std::vector<Interval>& times, Interval window) {
  const Time least_length(1);
  window.end = std::max(window.end, window.begin + least_length);
  std::vector<Interval> parts;
  for (const Interval each : times) {
    if (each.begin < window.end && window.begin < each.end) {
      parts.push_back({std::max(each.begin, window.begin), std::min(each.end, window.end)});
    }
  }
  if (parts.empty()) {
    const auto next = std::ranges::upper_bound(times, window.begin, {}, &Interval::end);
    const Interval nearest = next == times.end() ? times.back() : *next;
    parts.push_back({nearest.begin, std::min(nearest.end, nearest.begin + window.length())});
  }
  return parts;
}

Time draw_from(std::span<const Interval> parts, RandomStream& random) {
  Time total{};
  for (const Interval part : parts) {
    total += part.length();
  }
  Time offset = random.up_to(total);
  for (const Interval part : parts) {
    if (offset < part.length()) {
      return part.begin + offset;
    }
    offset -= part.length();
  }
  return parts.back().begin;
}

// No node is the source of two flows until all are of one.
void place_among_all(std::span<Flow> flows, std::uint32_t nodes, Interval window,
                     RandomStream random) {
  std::vector<std::uint32_t> sources(nodes);
  std::iota(sources.begin(), sources.end(), 0);
  for (std::uint32_t number = 0; number < flows.size(); ++number) {
    const std::uint32_t drawn = number % nodes;
    std::swap(sources[drawn], sources[drawn + random.below(nodes - drawn)]);
    flows[number].from = node_at(sources[drawn]);
    flows[number].to = node_at((sources[drawn] + 1 + random.below(nodes - 1)) % nodes);
    flows[number].active.begin = random.between(window.begin, window.end);
  }
}

void place_among_present(std::span<Flow> flows, const Movement& movement,
                         std::span<const Interval> starts, RandomStream random) {
  for (Flow& flow : flows) {
    flow.active.begin = draw_from(starts, random);
    const auto draw_end = [&](NodeId other_end) {
      for (;;) {
        const NodeId node = node_at(random.below(movement.node_count()));
        const std::optional<Interval> stay = movement.stay_at(node, flow.active.begin);
        if (stay && node != other_end) {
          flow.active.end = std::min(flow.active.end, stay->end);
          return node;
        }
      }
    };
    flow.from = draw_end(NodeId::none);
    flow.to = draw_end(flow.from);
  }
}

}  // namespace

std::vector<Flow> RandomFlows::generate(const Movement& movement, Time duration) const {
  std::vector<Flow> flows(count, pattern);
  if (count == 0) {
    return flows;
  }
  const std::uint32_t nodes = movement.node_count();
  const std::vector<Interval> company = times_with_company(movement.outline());
  if (company.empty()) {
    throw InputError(origin,
                     nodes < 2 ? "a flow needs two nodes, and there is one"
                               : "a flow needs two nodes, and no two are ever present together",
                     "add nodes, or set traffic.flows = 0");
  }
  std::uint32_t lasting = 0;
  for (std::uint32_t node = 0; node < nodes; ++node) {
    lasting += movement.stay_at(node_at(node), Time{}).value_or(Interval{}).end >= duration ? 1 : 0;
  }
  const RandomStream random(seed, ComponentId::root, "flow ends");
  if (lasting == nodes) {
    place_among_all(flows, nodes, start_window, random);
  } else {
    const bool spreads = !start_is_given && 2 * lasting < nodes;
    const Interval window =
        spreads ? Interval{Time{}, std::min(duration, pattern.active.end)} : start_window;
    place_among_present(flows, movement, start_times(company, window), random);
  }
  return flows;
}

}  // namespace tps
