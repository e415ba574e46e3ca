#pragma once

#include <compare>
#include <cstdint>

#include "tps/kernel/time.h"

namespace tps {

// A number with a unit. Quantities of different units do not mix.
template <class Unit, class Number>
struct Quantity {
  Number value{};

  auto operator<=>(const Quantity&) const = default;
  constexpr Quantity operator+(Quantity other) const { return {value + other.value}; }
  constexpr Quantity operator-(Quantity other) const { return {value - other.value}; }
  constexpr Quantity operator*(Number factor) const { return {value * factor}; }
};

using Metres = Quantity<struct MetreUnit, double>;
using MetresPerSecond = Quantity<struct MetrePerSecondUnit, double>;
using Octets = Quantity<struct OctetUnit, std::uint32_t>;
using BitsPerSecond = Quantity<struct BitPerSecondUnit, std::int64_t>;

constexpr Time transmission_time(Octets size, BitsPerSecond rate) {
  constexpr std::int64_t kBitNanosecondsPerOctet = 8'000'000'000;
  return Time(size.value * kBitNanosecondsPerOctet / rate.value);
}

}  // namespace tps
