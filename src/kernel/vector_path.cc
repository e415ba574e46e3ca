#include "tps/kernel/vector_path.h"

namespace tps {

// The features are those that Highway's targets SSE4, AVX2 and AVX3 ask for.
VectorPath supported_vector_path() {
#if defined(__x86_64__)
  if (!(__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
        __builtin_cpu_supports("aes"))) {
    return VectorPath::scalar;
  }
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("fma"))) {
    return VectorPath::bits128;
  }
  if (!(__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))) {
    return VectorPath::bits256;
  }
#endif
  return VectorPath::widest;
}

}  // namespace tps
