#pragma once

#include <array>
#include <bit>
#include <span>

#include "tps/neighbors/distance_kernel.h"
#include "tps/neighbors/envelope.h"

namespace tps {

struct NodeSphere {
  Sphere sphere;
  NodeId node{};
};

// Spheres, binned by the x and y of their centres. The grid wraps around at its edges, so its size
// follows the number of spheres, however far apart they are.
class SphereGrid {
 public:
  SphereGrid(Metres cell, VectorPath path)
      : per_metre_(1 / cell.value), kernel_(distance_kernel(path)) {}

  void assign(std::span<const NodeSphere> spheres);

  // Calls visit(node, radius, squared distance of the centres) for at least every sphere that comes
  // within `reach` of `centre`.
  template <class Visit>
  void for_each_near(Vector3 centre, double reach, const Visit& visit) {
    if (nodes_.empty()) {
      return;
    }
    reach += largest_radius_;
    std::array<double, kDistanceBatch> squared;
    for (const auto [first, count] : batches_around(centre, reach)) {
      const PointColumns points{&x_[first], &y_[first], &z_[first]};
      for (std::uint64_t bits = kernel_(points, count, centre, reach * reach, squared.data());
           bits != 0; bits &= bits - 1) {
        const int at = std::countr_zero(bits);
        visit(nodes_[first + at], radii_[first + at], squared[at]);
      }
    }
  }

 private:
  // Consecutive spheres, for one call of the kernel.
  struct Batch {
    std::size_t first;
    std::size_t count;
  };

  std::int64_t cell_of(double coordinate) const {
    return static_cast<std::int64_t>(std::floor(coordinate * per_metre_));
  }
  std::size_t bin_of(Vector3 point) const;
  void choose_shape(std::span<const NodeSphere> spheres);
  std::span<const Batch> batches_around(Vector3 centre, double reach);
  void add_batches(std::size_t begin, std::size_t end);

  double per_metre_;
  DistanceKernel kernel_;
  std::int64_t columns_ = 1;  // these two are powers of 2
  std::int64_t rows_ = 1;
  double largest_radius_ = 0;

  // The spheres in the order of their bins, row by row, and where each bin begins.
  std::vector<std::uint32_t> bin_begin_;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> z_;
  std::vector<double> radii_;
  std::vector<NodeId> nodes_;

  std::vector<Batch> batches_;
};

}  // namespace tps
