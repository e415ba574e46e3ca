#pragma once

#include <algorithm>
#include <type_traits>

#include "tps/store/bytes.h"

namespace tps {

// For numbers that pass between the ranks of one program, and are never stored.
template <class T>
requires std::is_trivially_copyable_v<T> Bytes to_plain_bytes(std::span<const T> values) {
  const auto* first = reinterpret_cast<const std::uint8_t*>(values.data());
  return {first, first + values.size_bytes()};
}

template <class T>
requires std::is_trivially_copyable_v<T> std::vector<T> from_plain_bytes(ByteView bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  std::copy_n(bytes.begin(), values.size() * sizeof(T),
              reinterpret_cast<std::uint8_t*>(values.data()));
  return values;
}

template <class T>
Bytes bytes_of_one(const T& value) {
  return to_plain_bytes(std::span(&value, 1));
}

template <class T>
T one_from_bytes(ByteView bytes) {
  T value{};
  std::copy_n(bytes.begin(), std::min(sizeof value, bytes.size()),
              reinterpret_cast<std::uint8_t*>(&value));
  return value;
}

}  // namespace tps
