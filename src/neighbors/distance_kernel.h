#pragma once

#include <cstdint>

#include "tps/kernel/vector_path.h"
#include "tps/scenario/movement.h"

namespace tps {

// A kernel may read, and write, this many elements past the last one that counts.
inline constexpr std::size_t kKernelPadding = 32;

// Points as one array per axis.
struct PointColumns {
  const double* x;
  const double* y;
  const double* z;
};

// Where a kernel appends its findings.
struct NearPoints {
  std::int64_t* position;
  double* squared_distance;
  std::size_t count = 0;
};

// Appends, in order, those of the points [begin, end) that are no farther from `centre` than the
// root of `squared_reach`.
using DistanceKernel = void (*)(const PointColumns& points, std::size_t begin, std::size_t end,
                                const Vector3& centre, double squared_reach, NearPoints& found);

DistanceKernel distance_kernel(VectorPath path);

}  // namespace tps
