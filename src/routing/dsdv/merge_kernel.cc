#include "tps/routing/dsdv/merge_kernel.h"

#include "tps/routing/dsdv/rank.h"

// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tps/routing/dsdv/merge_kernel.cc"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tps::dsdv::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lanes>
HWY_INLINE std::uint64_t select_lanes(Lanes lanes, const std::uint32_t* offers,
                                      const std::uint32_t* routes) {
  const auto metric_mask = hn::Set(lanes, Rank::kMetricMask);
  const auto infinite = hn::Set(lanes, Rank::kMetricMask - kInfinity);
  const auto offer = hn::LoadU(lanes, offers);
  const auto ours = hn::LoadU(lanes, routes);
  const auto claims_break = hn::And(hn::Eq(hn::And(offer, metric_mask), infinite),
                                    hn::Gt(hn::And(ours, metric_mask), infinite));
  std::uint64_t bits = 0;
  hn::StoreMaskBits(lanes, hn::Or(hn::Gt(offer, ours), claims_break),
                    reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

std::uint64_t select_offers(std::span<const std::uint32_t> offers, const std::uint32_t* routes) {
  const hn::CappedTag<std::uint32_t, kMergeBatch> many;
  const hn::CappedTag<std::uint32_t, 1> one;
  std::uint64_t selected = 0;
  std::size_t at = 0;
  for (; at + hn::Lanes(many) <= offers.size(); at += hn::Lanes(many)) {
    selected |= select_lanes(many, &offers[at], &routes[at]) << at;
  }
  for (; at < offers.size(); ++at) {
    selected |= select_lanes(one, &offers[at], &routes[at]) << at;
  }
  return selected;
}

}  // namespace tps::dsdv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tps::dsdv {
namespace {

std::uint64_t select_offers_scalar(std::span<const std::uint32_t> offers,
                                   const std::uint32_t* routes) {
  std::uint64_t selected = 0;
  for (std::size_t at = 0; at < offers.size(); ++at) {
    const Rank offer(offers[at]);
    const Rank ours(routes[at]);
    if (offer > ours || (offer.metric() == kInfinity && ours.finite())) {
      selected |= std::uint64_t{1} << at;
    }
  }
  return selected;
}

}  // namespace

MergeKernel merge_kernel(VectorPath path) {
  return KernelForms<MergeKernel>{{select_offers_scalar, TPS_VECTOR_FORMS(select_offers)}}.for_path(
      path);
}

}  // namespace tps::dsdv
#endif
