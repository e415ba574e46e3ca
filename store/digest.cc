#include "tps/store/digest.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <array>

namespace tps {

Digest& Digest::add_bytes(const void* data, std::size_t size) {
  const XXH128_hash_t value = XXH3_128bits(data, size);
  const std::array<std::uint64_t, 4> chain{low_, high_, value.low64, value.high64};
  const XXH128_hash_t next = XXH3_128bits(chain.data(), sizeof chain);
  low_ = next.low64;
  high_ = next.high64;
  return *this;
}

std::string Digest::hex() const {
  return fmt::format("{:016x}{:016x}", high_, low_);
}

}  // namespace tps
