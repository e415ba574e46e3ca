#pragma once

#include "tps/neighbors/neighborhood.h"
#include "tps/neighbors/sphere_grid.h"

namespace tps {

// Where every node can be during one epoch, and what follows for its neighbours. Nodes that are not
// steady have grids of their own, so they widen no other node's search.
class EpochSurvey {
 public:
  EpochSurvey(const Movement& movement, const SearchTuning& tuning);

  // Moves on to the epoch that holds `time`. Returns false if that is the current one.
  bool cover(Time time) {
    if (epoch_.contains(time)) {
      return false;
    }
    survey(tuning_.epoch_number(time / tuning_.epoch));
    return true;
  }

  // Both results are valid until the next call. This one holds for the whole epoch.
  Neighborhood neighborhood_of(NodeId node);
  // This one holds while the node is at `position`.
  Neighborhood neighborhood_at(NodeId node, Vector3 position);

 private:
  void survey(Interval epoch);
  void classify_around(NodeId node, const Sphere& own);
  void add_all_near(SphereGrid& grid, const Sphere& own);
  void add_unsteady_near(const Sphere& own);
  Neighborhood finish();

  MovementWindow window_;
  SearchTuning tuning_;
  EnvelopeLimits limits_;
  Interval epoch_;

  std::vector<Sphere> spheres_;
  std::vector<std::size_t> first_sphere_;  // by node, and one more
  std::vector<Conduct> conduct_;           // by node
  SphereGrid steady_;
  SphereGrid roaming_;
  SphereGrid boundless_;
  NeighborhoodBuilder builder_;
  std::vector<NodeId> found_near_;  // unsure, and perhaps found through several spheres
};

}  // namespace tps
