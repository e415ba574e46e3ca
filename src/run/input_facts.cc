#include "tps/run/input_facts.h"

#include <fmt/core.h>

#include <numeric>

#include "tps/neighbors/positions.h"

namespace tps {
namespace {

// So many nodes, or flows, stand for all of them in a mean.
constexpr std::size_t kSampleSize = 500;

// The present nodes at one instant, in square cells as wide as the range.
class Crowd {
 public:
  Crowd(Positions& positions, Time time, Metres range) : range_(range) {
    for (std::uint32_t node = 0; node < positions.movement().node_count(); ++node) {
      if (positions.movement().stay_at(node_at(node), time)) {
        const Vector3 place = positions.of(node_at(node), time);
        members_.push_back({cell_of(place), place, node_at(node)});
      }
    }
    std::ranges::stable_sort(members_, {}, &Member::cell);
    next_unreached_.resize(members_.size() + 1);
    std::iota(next_unreached_.begin(), next_unreached_.end(), 0);
  }

  std::size_t size() const { return members_.size(); }

  double mean_neighbors() const {
    double neighbors = 0;
    double counted = 0;
    for (std::size_t at = 0; at < size(); at += 1 + size() / kSampleSize, ++counted) {
      for (const auto& [begin, end] : columns_around(at)) {
        for (std::size_t other = begin; other < end; ++other) {
          neighbors += other != at && in_range(at, other) ? 1 : 0;
        }
      }
    }
    return counted > 0 ? neighbors / counted : 0;
  }

  // Gives each node one node of its connected group, and returns the ordered pairs with a path.
  double label_groups(std::vector<NodeId>& groups) {
    double pairs = 0;
    for (std::size_t first = unreached_from(0); first < size(); first = unreached_from(first)) {
      const std::vector<std::size_t> group = reach_from(first);
      for (const std::size_t at : group) {
        groups[index(members_[at].node)] = members_[first].node;
      }
      pairs += static_cast<double>(group.size() * (group.size() - 1));
    }
    return pairs;
  }

 private:
  using Cell = std::pair<std::int64_t, std::int64_t>;
  using Runs = std::array<std::pair<std::size_t, std::size_t>, 3>;

  struct Member {
    Cell cell;
    Vector3 place;
    NodeId node;
  };

  Cell cell_of(Vector3 place) const {
    return {std::llround(place.x / range_.value), std::llround(place.y / range_.value)};
  }

  bool in_range(std::size_t one, std::size_t other) const {
    return (members_[one].place - members_[other].place).squared_length() <=
           range_.value * range_.value;
  }

  // The members of the nine cells around one, as three runs.
  Runs columns_around(std::size_t at) const {
    const auto first_from = [&](std::int64_t x, std::int64_t y) -> std::size_t {
      return std::ranges::lower_bound(members_, Cell(x, y), {}, &Member::cell) - members_.begin();
    };
    const auto [x, y] = members_[at].cell;
    Runs columns;
    for (std::int64_t step = 0; step < 3; ++step) {
      columns[step] = {first_from(x - 1 + step, y - 1), first_from(x - 1 + step, y + 2)};
    }
    return columns;
  }

  // Members that were reached are skipped, so even a dense crowd takes about linear time.
  std::size_t unreached_from(std::size_t at) {
    while (next_unreached_[at] != at) {
      at = next_unreached_[at] = next_unreached_[next_unreached_[at]];
    }
    return at;
  }

  std::vector<std::size_t> reach_from(std::size_t first) {
    std::vector<std::size_t> group{first};
    ++next_unreached_[first];
    for (std::size_t done = 0; done < group.size(); ++done) {
      for (const auto& [begin, end] : columns_around(group[done])) {
        for (std::size_t at = unreached_from(begin); at < end; at = unreached_from(at + 1)) {
          if (in_range(group[done], at)) {
            group.push_back(at);
            ++next_unreached_[at];
          }
        }
      }
    }
    return group;
  }

  Metres range_;
  std::vector<Member> members_;  // by cell
  std::vector<std::size_t> next_unreached_;
};

struct WeightedMean {
  double sum = 0;
  double weight = 0;

  void add(double part, double of) {
    sum += part;
    weight += of;
  }
  std::optional<double> value() const {
    return weight > 0 ? std::optional(sum / weight) : std::nullopt;
  }
};

// Fewer where each costs more: in a large network, or where each loads a span of a long trace.
std::int64_t instants_for(const Movement& movement) {
  const bool large = movement.node_count() > 500 || movement.outline().leg_count > 1'000'000;
  return large ? 4 : 16;
}

// From the first arrival to the last departure: SUMO's clock may start at rush hour.
Interval populated_part(const Workload& workload) {
  Interval part{kNever, Time{}};
  for (const std::vector<Interval>& stays : workload.movement.outline().stays) {
    if (!stays.empty()) {
      part = {std::min(part.begin, stays.front().begin), std::max(part.end, stays.back().end)};
    }
  }
  part = {std::max(part.begin, Time{}), std::min(part.end, workload.duration)};
  return part.begin < part.end ? part : Interval{Time{}, workload.duration};
}

}  // namespace

InputFacts survey_inputs(const Workload& workload, Metres range) {
  const std::vector<Flow>& flows = workload.flows;
  const std::int64_t instants = instants_for(workload.movement);
  const Interval part = populated_part(workload);
  Positions positions(workload.movement);
  WeightedMean present;
  WeightedMean neighbors;
  WeightedMean connected_pairs;
  WeightedMean connected_flows;
  for (std::int64_t number = 0; number < instants; ++number) {
    Crowd crowd(positions, part.begin + part.length() * (2 * number + 1) / (2 * instants), range);
    const auto size = static_cast<double>(crowd.size());
    std::vector<NodeId> groups(workload.movement.node_count(), NodeId::none);
    present.add(size, 1);
    neighbors.add(crowd.mean_neighbors() * size, size);
    connected_pairs.add(crowd.label_groups(groups), size * (size - 1));
    for (std::size_t at = 0; at < flows.size(); at += 1 + flows.size() / kSampleSize) {
      const NodeId from = groups[index(flows[at].from)];
      const NodeId to = groups[index(flows[at].to)];
      if (from != NodeId::none && to != NodeId::none) {
        connected_flows.add(from == to ? 1 : 0, 1);
      }
    }
  }
  return {present.value().value_or(0), neighbors.value().value_or(0),
          connected_pairs.value().value_or(0), connected_flows.value()};
}

void warn_if_disconnected(const InputFacts& facts, Metres range, const Origin& range_origin,
                          const Warn& warn) {
  constexpr double kAlmostNever = 0.1;
  const double connected = facts.connected_flows.value_or(facts.connected_pairs);
  if (connected < kAlmostNever) {
    warn(range_origin.describe(
        fmt::format(
            "the network is almost never connected: {} have a path {:.0f}% of the time, and "
            "a node has {:.1f} neighbours within {:g} m",
            facts.connected_flows ? "the ends of flows" : "two nodes", 100 * connected,
            facts.mean_neighbors, range.value),
        "check radio.range, the duration, and that the coordinates are in metres"));
  }
}

}  // namespace tps
