#include "tps/routing/payload.h"

namespace tps {

Payload::Payload(std::size_t word_count) {
  if (word_count > 0) {
    block_ = new Word[kHeader + word_count]();
    block_[kOwners] = 1;
    block_[kSize] = static_cast<Word>(word_count);
  }
}

void Payload::release() {
  delete[] block_;
}

void Payload::transfer(StateArchive& archive) {
  const std::size_t word_count = archive.length(words().size());
  if (archive.loading()) {
    *this = Payload(word_count);
  }
  archive.elements(writable_words());
}

}  // namespace tps
