#pragma once

#include <cstdint>

#include "tps/store/bytes.h"

namespace tps {

// Fields as they go over a network.
class WireBytes {
 public:
  WireBytes& octet(std::uint64_t value) { return big_endian(value, 1); }
  WireBytes& short_word(std::uint64_t value) { return big_endian(value, 2); }
  WireBytes& word(std::uint64_t value) { return big_endian(value, 4); }

  // These two keep the low `count` bytes.
  WireBytes& big_endian(std::uint64_t value, int count) {
    while (count-- > 0) {
      bytes_.push_back(static_cast<std::uint8_t>(value >> (8 * count)));
    }
    return *this;
  }
  WireBytes& little_endian(std::uint64_t value, int count) {
    for (int place = 0; place < count; ++place) {
      octet(value >> (8 * place));
    }
    return *this;
  }

  WireBytes& append(ByteView more) {
    bytes_.insert(bytes_.end(), more.begin(), more.end());
    return *this;
  }

  Bytes& bytes() { return bytes_; }

 private:
  Bytes bytes_;
};

}  // namespace tps
