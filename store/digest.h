#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "tps/store/bytes.h"

namespace tps {

// A 128-bit hash of a sequence of values. Where one value ends and the next begins counts too.
class Digest {
 public:
  Digest& add(std::string_view text) { return add_bytes(text.data(), text.size()); }
  Digest& add(double number) { return add_bytes(&number, sizeof number); }

  template <class T>
  requires(std::has_unique_object_representations_v<T> &&
           !std::is_convertible_v<T, std::string_view>) Digest& add(const T& value) {
    return add_bytes(&value, sizeof value);
  }

  // T must have no padding.
  template <class T>
  Digest& add_all(std::span<const T> values) {
    return add_bytes(values.data(), values.size_bytes());
  }

  std::uint64_t low_bits() const { return low_; }
  std::string hex() const;
  bool operator==(const Digest&) const = default;

 private:
  Digest& add_bytes(const void* data, std::size_t size);

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

}  // namespace tps
