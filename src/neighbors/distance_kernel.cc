#include "tps/neighbors/distance_kernel.h"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tps/neighbors/distance_kernel.cc"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tps::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void select_near(const PointColumns& points, std::size_t begin, std::size_t end,
                 const Vector3& centre, double squared_reach, NearPoints& found) {
  const hn::CappedTag<double, kKernelPadding> reals;
  const hn::RebindToSigned<decltype(reals)> integers;
  std::size_t count = found.count;
  for (std::size_t at = begin; at < end; at += hn::Lanes(reals)) {
    const auto x = hn::Sub(hn::LoadU(reals, points.x + at), hn::Set(reals, centre.x));
    const auto y = hn::Sub(hn::LoadU(reals, points.y + at), hn::Set(reals, centre.y));
    const auto z = hn::Sub(hn::LoadU(reals, points.z + at), hn::Set(reals, centre.z));
    const auto squared = hn::Add(hn::Add(hn::Mul(x, x), hn::Mul(y, y)), hn::Mul(z, z));
    const auto near =
        hn::And(hn::Le(squared, hn::Set(reals, squared_reach)), hn::FirstN(reals, end - at));
    const auto position =
        hn::Add(hn::Iota(integers, 0), hn::Set(integers, static_cast<std::int64_t>(at)));
    hn::CompressStore(position, hn::RebindMask(integers, near), integers, found.position + count);
    count += hn::CompressStore(squared, near, reals, found.squared_distance + count);
  }
  found.count = count;
}

}  // namespace tps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tps {
namespace {

HWY_EXPORT(select_near);

void select_near_widest(const PointColumns& points, std::size_t begin, std::size_t end,
                        const Vector3& centre, double squared_reach, NearPoints& found) {
  HWY_DYNAMIC_DISPATCH(select_near)(points, begin, end, centre, squared_reach, found);
}

void select_near_scalar(const PointColumns& points, std::size_t begin, std::size_t end,
                        const Vector3& centre, double squared_reach, NearPoints& found) {
  for (std::size_t at = begin; at < end; ++at) {
    const Vector3 point{points.x[at], points.y[at], points.z[at]};
    const double squared = (point - centre).squared_length();
    if (squared <= squared_reach) {
      found.position[found.count] = static_cast<std::int64_t>(at);
      found.squared_distance[found.count++] = squared;
    }
  }
}

}  // namespace

DistanceKernel distance_kernel(VectorPath path) {
  return path == VectorPath::scalar ? select_near_scalar : select_near_widest;
}

}  // namespace tps
#endif
