#pragma once

#include <compare>
#include <cstdint>

namespace tps::dsdv {

inline constexpr std::uint32_t kInfinity = 250;

// A route's sequence number and metric, in one word that is greater for the better route: a higher
// number, or the same number and a smaller metric. The word 0 stands for no route at all.
class Rank {
 public:
  static constexpr std::uint32_t kMetricBits = 8;
  static constexpr std::uint32_t kMetricMask = 255;
  static constexpr std::uint32_t kHighestSequence = (1U << 24) - 4;

  constexpr Rank() = default;
  constexpr explicit Rank(std::uint32_t word) : word_(word) {}
  constexpr Rank(std::uint32_t sequence, std::uint32_t metric)
      : word_(((sequence + 1) << kMetricBits) | (kMetricMask - metric)) {}

  constexpr std::uint32_t word() const { return word_; }
  constexpr bool known() const { return word_ != 0; }
  constexpr std::uint32_t sequence() const { return (word_ >> kMetricBits) - 1; }
  constexpr std::uint32_t metric() const { return kMetricMask - (word_ & kMetricMask); }
  constexpr bool finite() const { return metric() < kInfinity; }
  constexpr Rank one_hop_farther() const { return Rank(word_ - (finite() ? 1 : 0)); }
  auto operator<=>(const Rank&) const = default;

 private:
  std::uint32_t word_ = 0;
};

}  // namespace tps::dsdv
