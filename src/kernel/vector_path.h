#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace tps {

// Which form of the inner loops runs: one with vectors of at most so many bits. All give identical
// results.
enum class VectorPath : std::uint8_t { scalar, bits128, bits256, widest };

// The widest path that this processor has.
VectorPath supported_vector_path();

// Null where the build has no such form.
template <class Kernel>
struct KernelForms {
  Kernel for_path(VectorPath wanted) const {
    auto path = static_cast<std::size_t>(std::min(wanted, supported_vector_path()));
    while (by_path[path] == nullptr) {
      --path;
    }
    return by_path[path];
  }

  std::array<Kernel, 4> by_path;
};

// The vector forms of a function that was compiled with Highway. Highway's own dispatch needs its
// shared library, which spends milliseconds on a timer whenever it is loaded.
#if defined(__x86_64__)
#define TPS_VECTOR_FORMS(name) HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)
#else
#define TPS_VECTOR_FORMS(name) &HWY_STATIC_DISPATCH(name)
#endif

}  // namespace tps
