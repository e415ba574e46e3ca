#pragma once

#include <bit>
#include <cstring>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "tps/store/bytes.h"

namespace tps {

static_assert(std::endian::native == std::endian::little, "state is stored little-endian");

class StateArchive;

template <class T>
concept HasTransfer = requires(T& value, StateArchive& archive) {
  value.transfer(archive);
};

// Values without padding, so that equal values give equal bytes.
template <class T>
concept PlainState = std::has_unique_object_representations_v<T> && !HasTransfer<T>;

// Carries state to bytes or back. A type lists its fields once, for both directions:
//
//   void transfer(StateArchive& archive) { archive(count_, queue_, timer_); }
//
// Loading throws DamagedData if the bytes run out.
class StateArchive {
 public:
  static StateArchive saving_to(Bytes& output) { return {&output, {}}; }
  static StateArchive loading_from(ByteView input) { return {nullptr, input}; }

  bool loading() const { return output_ == nullptr; }
  bool exhausted() const { return input_.empty(); }

  template <class... Fields>
  void operator()(Fields&... fields) {
    (field(fields), ...);
  }

  // For a sequence whose length is known to both sides.
  template <class T>
  void elements(std::span<T> items) {
    if constexpr (PlainState<T>) {
      raw(items.data(), items.size_bytes());
    } else {
      for (T& item : items) {
        field(item);
      }
    }
  }

  // Transfers the length of a sequence whose items take at least a byte each.
  std::size_t length(std::size_t current) {
    auto count = static_cast<std::uint32_t>(current);
    field(count);
    require_input(loading() ? count : 0);
    return count;
  }

 private:
  StateArchive(Bytes* output, ByteView input) : output_(output), input_(input) {}

  template <PlainState T>
  void field(T& value) {
    raw(&value, sizeof value);
  }

  template <HasTransfer T>
  void field(T& value) {
    value.transfer(*this);
  }

  template <class T>
  void field(std::vector<T>& items) {
    items.resize(length(items.size()));
    elements(std::span(items));
  }

  void field(double& number) { raw(&number, sizeof number); }

  void field(std::string& text) {
    text.resize(length(text.size()));
    elements(std::span(text));
  }

  template <class T>
  void field(std::optional<T>& value) {
    bool present = value.has_value();
    field(present);
    if (!present) {
      value.reset();
      return;
    }
    field(value ? *value : value.emplace());
  }

  void raw(void* data, std::size_t size);
  void require_input(std::size_t size) const;

  Bytes* output_;
  ByteView input_;
};

template <HasTransfer T>
Bytes saved(T value) {
  Bytes bytes;
  StateArchive::saving_to(bytes)(value);
  return bytes;
}

// Throws DamagedData.
template <HasTransfer T>
T loaded(ByteView bytes) {
  T value{};
  StateArchive::loading_from(bytes)(value);
  return value;
}

}  // namespace tps
