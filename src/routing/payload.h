#pragma once

#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "tps/kernel/state_archive.h"

namespace tps {

// The body of a routing message: 32-bit words, in a layout of the protocol's choosing. Copies share
// the words, and must stay within one simulation.
class Payload {
 public:
  using Word = std::uint32_t;

  Payload() = default;
  // The words start as zeros.
  explicit Payload(std::size_t word_count);
  Payload(const Payload& other) : block_(other.block_) {
    if (block_ != nullptr) {
      ++block_[kOwners];
    }
  }
  Payload(Payload&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  Payload& operator=(Payload other) noexcept {
    std::swap(block_, other.block_);
    return *this;
  }
  ~Payload() {
    if (block_ != nullptr && --block_[kOwners] == 0) {
      release();
    }
  }

  template <PlainState Message>
  static Payload holding(const Message& message) {
    static_assert(sizeof message % sizeof(Word) == 0);
    Payload payload(sizeof message / sizeof(Word));
    std::memcpy(payload.writable_words().data(), &message, sizeof message);
    return payload;
  }

  // The payload must have been made by holding() such a message.
  template <PlainState Message>
  Message as() const {
    Message message;
    std::memcpy(static_cast<void*>(&message), words().data(), sizeof message);
    return message;
  }

  std::span<const Word> words() const {
    return block_ == nullptr ? std::span<const Word>() : std::span(block_ + kHeader, block_[kSize]);
  }
  // Only until the payload is first copied.
  std::span<Word> writable_words() {
    return block_ == nullptr ? std::span<Word>() : std::span(block_ + kHeader, block_[kSize]);
  }

  void transfer(StateArchive& archive);

 private:
  enum Position { kOwners, kSize, kHeader };

  void release();

  Word* block_ = nullptr;
};

}  // namespace tps
