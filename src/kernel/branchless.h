#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>

namespace tps {

// `condition ? chosen : other`, in a form that compilers do not turn into a jump. A wrongly
// predicted jump costs as much as fifty instructions.
template <class T>
T pick(bool condition, T chosen, T other) {
  using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  Bits result = std::bit_cast<Bits>(other);
#if defined(__x86_64__)
  asm("testb %1, %1; cmovne %2, %0"
      : "+r"(result)
      : "q"(condition), "r"(std::bit_cast<Bits>(chosen))
      : "cc");
#else
  result ^= (result ^ std::bit_cast<Bits>(chosen)) & -Bits{condition};
#endif
  return std::bit_cast<T>(result);
}

// Collects the items for which a condition holds, without a jump. There must be room for one more
// than it keeps.
template <class T>
class Sieve {
 public:
  explicit Sieve(T* room) : begin_(room), end_(room) {}

  void keep_if(bool condition, T item) {
    *end_ = item;
    end_ += static_cast<std::ptrdiff_t>(condition);
  }
  std::span<const T> kept() const { return {begin_, end_}; }

 private:
  T* begin_;
  T* end_;
};

}  // namespace tps
