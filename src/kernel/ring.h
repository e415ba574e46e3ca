#pragma once

#include <cstdint>
#include <vector>

namespace tps {

// First in, first out. Unlike std::deque, it allocates only when it grows.
template <class Item>
class Ring {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  const Item& operator[](std::size_t position) const { return slots_[(head_ + position) & mask_]; }
  const Item& front() const { return slots_[head_]; }

  void push(const Item& item) {
    if (size_ > mask_) [[unlikely]] {
      grow();
    }
    slots_[(head_ + size_++) & mask_] = item;
  }

  void pop() {
    head_ = (head_ + 1) & mask_;
    --size_;
  }

  std::vector<Item> items() const {
    std::vector<Item> all;
    for (std::size_t position = 0; position < size_; ++position) {
      all.push_back((*this)[position]);
    }
    return all;
  }

 private:
  void grow() {
    slots_ = items();
    slots_.resize(2 * size_);
    mask_ = static_cast<std::uint32_t>(slots_.size() - 1);
    head_ = 0;
  }

  std::vector<Item> slots_ = std::vector<Item>(2);
  std::uint32_t mask_ = 1;
  std::uint32_t head_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace tps
