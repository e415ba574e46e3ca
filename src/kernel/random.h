#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

#include "tps/kernel/ids.h"
#include "tps/kernel/state_archive.h"
#include "tps/kernel/time.h"

namespace tps {

// Random numbers for one purpose of one component. The nth draw is a function of the key and n
// alone, so the only state is the count of draws.
class RandomStream {
 public:
  RandomStream(Seed seed, ComponentId component, std::string_view purpose)
      : key_(Digest().add(seed).add(component).add(purpose).low_bits()) {}

  std::uint64_t bits() { return mix(mix(++draws_) ^ key_); }

  // In [0, 1).
  double fraction() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  // In [0, count).
  std::uint32_t below(std::uint32_t count) {
    return static_cast<std::uint32_t>(((bits() >> 32) * count) >> 32);
  }

  double between(double low, double high) { return low + (high - low) * fraction(); }
  Time between(Time low, Time high) { return low + scaled(high - low, fraction()); }
  Time up_to(Time high) { return scaled(high, fraction()); }

  // With mean 1. Von Neumann's method only compares, so unlike a logarithm it is the same
  // everywhere.
  double exponential() {
    for (double whole = 0;; ++whole) {
      const double first = fraction();
      bool run_is_odd = true;
      for (double last = first, next = fraction(); next < last;
           last = std::exchange(next, fraction())) {
        run_is_odd = !run_is_odd;
      }
      if (run_is_odd) {
        return whole + first;
      }
    }
  }

  // Goes on with the draws of a numbered block, whatever was drawn before.
  void skip_to_block(std::uint64_t block) { draws_ = block << 24; }

  void transfer(StateArchive& archive) { archive(draws_); }

 private:
  std::uint64_t key_;
  std::uint64_t draws_ = 0;
};

}  // namespace tps
