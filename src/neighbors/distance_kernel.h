#pragma once

#include <cstdint>

#include "tps/kernel/vector_path.h"
#include "tps/scenario/movement.h"

namespace tps {

inline constexpr std::size_t kDistanceBatch = 64;

// Points as one array per axis.
struct PointColumns {
  const double* x;
  const double* y;
  const double* z;
};

// Writes the squared distances of up to kDistanceBatch points from `centre`, and returns a bit for
// each that is at most `squared_reach`. It may read, and write, a whole batch.
using DistanceKernel = std::uint64_t (*)(const PointColumns& points, std::size_t count,
                                         const Vector3& centre, double squared_reach,
                                         double* squared_distances);

DistanceKernel distance_kernel(VectorPath path);

}  // namespace tps
