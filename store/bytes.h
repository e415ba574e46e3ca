#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

namespace tps {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

// Stored or received bytes are not what was written.
class DamagedData : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tps
