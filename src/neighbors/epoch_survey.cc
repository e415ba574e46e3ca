#include "tps/neighbors/epoch_survey.h"

#include <algorithm>
#include <array>

namespace tps {
namespace {

// A node at up to four times the typical speed is steady.
EnvelopeLimits limits_for(const SearchTuning& tuning) {
  const Metres typical_path{tuning.typical_speed.value * to_seconds(tuning.epoch)};
  const Metres steady = std::max(tuning.ranges.sense * (1.0 / 16), typical_path * 2);
  return {steady, std::max(steady, tuning.ranges.sense * 0.5)};
}

// 1 or 0. Nothing is within a negative reach.
unsigned within(double squared_distance, double reach) {
  return squared_distance <= reach * std::abs(reach) ? 1 : 0;
}

}  // namespace

EpochSurvey::EpochSurvey(const Movement& movement, const SearchTuning& tuning)
    : window_(movement),
      tuning_(tuning),
      limits_(limits_for(tuning)),
      first_sphere_(movement.node_count() + 1),
      conduct_(movement.node_count()),
      steady_(tuning.cell, tuning.vector_path),
      roaming_(tuning.ranges.sense * 2, tuning.vector_path),
      boundless_({kFarthestMetres}, tuning.vector_path),
      builder_(movement.node_count()) {}

void EpochSurvey::survey(Interval epoch) {
  epoch_ = epoch;
  window_.move_to(epoch);
  spheres_.clear();
  std::array<std::vector<NodeSphere>, 3> by_conduct;
  const auto group = [&](Conduct conduct) -> auto& {
    return by_conduct[static_cast<std::size_t>(conduct)];
  };
  group(Conduct::steady).reserve(conduct_.size());
  for (std::size_t node = 0; node < conduct_.size(); ++node) {
    conduct_[node] = envelop(window_.track(node_at(node)), epoch, limits_, spheres_);
    first_sphere_[node + 1] = spheres_.size();
    for (std::size_t sphere = first_sphere_[node]; sphere < spheres_.size(); ++sphere) {
      group(conduct_[node]).push_back({spheres_[sphere], node_at(node)});
    }
  }
  steady_.assign(group(Conduct::steady));
  roaming_.assign(group(Conduct::roaming));
  boundless_.assign(group(Conduct::boundless));
}

Neighborhood EpochSurvey::neighborhood_of(NodeId node) {
  for (std::size_t at = first_sphere_[index(node)]; at < first_sphere_[index(node) + 1]; ++at) {
    if (conduct_[index(node)] == Conduct::steady) {
      classify_around(node, spheres_[at]);
    } else {
      add_all_near(steady_, spheres_[at]);
    }
    add_unsteady_near(spheres_[at]);
  }
  return finish();
}

Neighborhood EpochSurvey::neighborhood_at(NodeId node, Vector3 position) {
  if (!std::isnan(position.x)) {
    classify_around(node, {position});
    add_unsteady_near({position});
  }
  return finish();
}

void EpochSurvey::classify_around(NodeId node, const Sphere& own) {
  const double decode = tuning_.ranges.decode.value;
  const double sense = tuning_.ranges.sense.value;
  // By whether a node may sense, surely senses, may decode and surely decodes, as bits 0 to 3.
  static constexpr std::array<Zone, 16> kZones = [] {
    std::array<Zone, 16> zones{};
    zones.fill(Zone::unsure);
    zones[0b0000] = Zone::out_of_range;
    zones[0b0011] = Zone::senses;
    zones[0b1111] = Zone::decodes;
    return zones;
  }();
  steady_.for_each_near(
      own.centre, sense + own.radius, [&](NodeId other, double radius, double squared) {
        const double slack = own.radius + radius;
        const unsigned facts =
            within(squared, sense + slack) | within(squared, sense - slack) << 1 |
            within(squared, decode + slack) << 2 | within(squared, decode - slack) << 3;
        builder_.add(other, kZones[other == node ? 0 : facts]);
      });
}

void EpochSurvey::add_all_near(SphereGrid& grid, const Sphere& own) {
  const double reach = tuning_.ranges.sense.value + own.radius;
  grid.for_each_near(own.centre, reach, [&](NodeId other, double radius, double squared) {
    if (within(squared, reach + radius) != 0) {
      found_near_.push_back(other);
    }
  });
}

void EpochSurvey::add_unsteady_near(const Sphere& own) {
  add_all_near(roaming_, own);
  add_all_near(boundless_, own);
}

Neighborhood EpochSurvey::finish() {
  std::ranges::sort(found_near_);
  const auto end = std::unique(found_near_.begin(), found_near_.end());
  std::for_each(found_near_.begin(), end, [&](NodeId node) { builder_.add(node, Zone::unsure); });
  found_near_.clear();
  return builder_.finish();
}

}  // namespace tps
