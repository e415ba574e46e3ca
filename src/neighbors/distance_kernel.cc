#include "tps/neighbors/distance_kernel.h"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tps/neighbors/distance_kernel.cc"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tps::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::uint64_t select_near(const PointColumns& points, std::size_t count, const Vector3& centre,
                          double squared_reach, double* squared_distances) {
  const hn::CappedTag<double, kDistanceBatch> lanes;
  std::uint64_t selected = 0;
  for (std::size_t at = 0; at < count; at += hn::Lanes(lanes)) {
    const auto x = hn::Sub(hn::LoadU(lanes, points.x + at), hn::Set(lanes, centre.x));
    const auto y = hn::Sub(hn::LoadU(lanes, points.y + at), hn::Set(lanes, centre.y));
    const auto z = hn::Sub(hn::LoadU(lanes, points.z + at), hn::Set(lanes, centre.z));
    const auto squared = hn::Add(hn::Add(hn::Mul(x, x), hn::Mul(y, y)), hn::Mul(z, z));
    hn::StoreU(squared, lanes, squared_distances + at);
    std::uint64_t bits = 0;
    hn::StoreMaskBits(lanes, hn::Le(squared, hn::Set(lanes, squared_reach)),
                      reinterpret_cast<std::uint8_t*>(&bits));
    selected |= bits << at;
  }
  return count == kDistanceBatch ? selected : selected & ((std::uint64_t{1} << count) - 1);
}

}  // namespace tps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tps {
namespace {

std::uint64_t select_near_scalar(const PointColumns& points, std::size_t count,
                                 const Vector3& centre, double squared_reach,
                                 double* squared_distances) {
  std::uint64_t selected = 0;
  for (std::size_t at = 0; at < count; ++at) {
    const Vector3 point{points.x[at], points.y[at], points.z[at]};
    squared_distances[at] = (point - centre).squared_length();
    selected |= std::uint64_t{squared_distances[at] <= squared_reach} << at;
  }
  return selected;
}

}  // namespace

DistanceKernel distance_kernel(VectorPath path) {
  return KernelForms<DistanceKernel>{{select_near_scalar, TPS_VECTOR_FORMS(select_near)}}.for_path(
      path);
}

}  // namespace tps
#endif
