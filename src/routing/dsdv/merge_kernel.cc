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
HWY_INLINE std::size_t select_from(Lanes lanes, std::size_t at, const std::uint32_t* offers,
                                   const std::uint32_t* table, std::uint32_t* destinations) {
  const auto metric_mask = hn::Set(lanes, Rank::kMetricMask);
  const auto infinite = hn::Set(lanes, Rank::kMetricMask - kInfinity);
  const auto offer = hn::LoadU(lanes, offers + at);
  const auto ours = hn::LoadU(lanes, table + at);
  const auto claims_break = hn::And(hn::Eq(hn::And(offer, metric_mask), infinite),
                                    hn::Gt(hn::And(ours, metric_mask), infinite));
  const auto position = hn::Add(hn::Iota(lanes, 0), hn::Set(lanes, static_cast<std::uint32_t>(at)));
  return hn::CompressStore(position, hn::Or(hn::Gt(offer, ours), claims_break), lanes, destinations);
}

std::size_t select_offers(std::span<const std::uint32_t> offers, const std::uint32_t* table,
                          std::uint32_t* destinations) {
  const hn::CappedTag<std::uint32_t, kKernelPadding> many;
  const hn::CappedTag<std::uint32_t, 1> one;
  std::size_t count = 0;
  std::size_t at = 0;
  for (; at + hn::Lanes(many) <= offers.size(); at += hn::Lanes(many)) {
    count += select_from(many, at, offers.data(), table, destinations + count);
  }
  for (; at < offers.size(); ++at) {
    count += select_from(one, at, offers.data(), table, destinations + count);
  }
  return count;
}

}  // namespace tps::dsdv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tps::dsdv {
namespace {

HWY_EXPORT(select_offers);

std::size_t select_offers_widest(std::span<const std::uint32_t> offers, const std::uint32_t* table,
                                 std::uint32_t* destinations) {
  return HWY_DYNAMIC_DISPATCH(select_offers)(offers, table, destinations);
}

std::size_t select_offers_scalar(std::span<const std::uint32_t> offers, const std::uint32_t* table,
                                 std::uint32_t* destinations) {
  std::size_t count = 0;
  for (std::uint32_t destination = 0; destination < offers.size(); ++destination) {
    const Rank offer(offers[destination]);
    const Rank ours(table[destination]);
    if (offer > ours || (offer.metric() == kInfinity && ours.finite())) {
      destinations[count++] = destination;
    }
  }
  return count;
}

}  // namespace

MergeKernel merge_kernel(VectorPath path) {
  return path == VectorPath::scalar ? select_offers_scalar : select_offers_widest;
}

}  // namespace tps::dsdv
#endif
