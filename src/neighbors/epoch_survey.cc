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

bool within(double squared_distance, double reach) {
  return reach >= 0 && squared_distance <= reach * reach;
}

}  // namespace

EpochSurvey::EpochSurvey(const Movement& movement, const SearchTuning& tuning)
    : movement_(movement),
      tuning_(tuning),
      limits_(limits_for(tuning)),
      first_sphere_(movement.node_count() + 1),
      conduct_(movement.node_count()),
      steady_(tuning.cell, tuning.vector_path),
      roaming_(tuning.ranges.sense * 2, tuning.vector_path),
      boundless_({kFarthestMetres}, tuning.vector_path) {}

void EpochSurvey::survey(Interval epoch) {
  epoch_ = epoch;
  spheres_.clear();
  std::array<std::vector<NodeSphere>, 3> by_conduct;
  const auto group = [&](Conduct conduct) -> auto& {
    return by_conduct[static_cast<std::size_t>(conduct)];
  };
  group(Conduct::steady).reserve(conduct_.size());
  for (std::size_t node = 0; node < conduct_.size(); ++node) {
    conduct_[node] = envelop(movement_.track(node_at(node)), epoch, limits_, spheres_);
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
  lists_.clear();
  const std::size_t first = first_sphere_[index(node)];
  if (conduct_[index(node)] == Conduct::steady) {
    classify_around(node, spheres_[first]);
    return lists_.view();
  }
  for (std::size_t sphere = first; sphere < first_sphere_[index(node) + 1]; ++sphere) {
    add_all_near(steady_, spheres_[sphere]);
    add_unsteady_near(spheres_[sphere]);
  }
  remove_repeats(0);
  return lists_.view();
}

Neighborhood EpochSurvey::neighborhood_at(NodeId node, Vector3 position) {
  lists_.clear();
  if (!std::isnan(position.x)) {
    classify_around(node, {position});
  }
  return lists_.view();
}

void EpochSurvey::classify_around(NodeId node, const Sphere& own) {
  const double decode = tuning_.ranges.decode.value;
  const double sense = tuning_.ranges.sense.value;
  steady_.for_each_near(
      own.centre, sense + own.radius, [&](NodeId other, double radius, double squared) {
        const double slack = own.radius + radius;
        if (other == node || !within(squared, sense + slack)) {
          return;
        }
        if (within(squared, decode - slack)) {
          lists_.decoding.push_back(other);
        } else if (within(squared, sense - slack) && !within(squared, decode + slack)) {
          lists_.sensing.push_back(other);
        } else {
          lists_.unsure.push_back(other);
        }
      });
  const std::size_t steady_count = lists_.unsure.size();
  add_unsteady_near(own);
  remove_repeats(steady_count);
}

void EpochSurvey::add_all_near(SphereGrid& grid, const Sphere& own) {
  const double reach = tuning_.ranges.sense.value + own.radius;
  grid.for_each_near(own.centre, reach, [&](NodeId other, double radius, double squared) {
    if (within(squared, reach + radius)) {
      lists_.unsure.push_back(other);
    }
  });
}

void EpochSurvey::add_unsteady_near(const Sphere& own) {
  add_all_near(roaming_, own);
  add_all_near(boundless_, own);
}

// A roaming node is found once for each of its spheres.
void EpochSurvey::remove_repeats(std::size_t from) {
  std::vector<NodeId>& unsure = lists_.unsure;
  const auto first = unsure.begin() + static_cast<std::ptrdiff_t>(from);
  std::sort(first, unsure.end());
  unsure.erase(std::unique(first, unsure.end()), unsure.end());
}

}  // namespace tps
