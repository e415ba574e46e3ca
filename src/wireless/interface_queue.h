#pragma once

#include <algorithm>

#include "tps/kernel/witness.h"
#include "tps/wireless/frame.h"

namespace tps {

// Routing packets go to the very head, and all others to the tail.
class InterfaceQueue {
 public:
  explicit InterfaceQueue(Witness limit) : limit_(limit) {}

  bool empty() const { return head_ == slots_.size(); }

  // If the queue reaches its limit, its last packet is pushed out and returned.
  std::optional<Packet> push(Outgoing outgoing) {
    if (outgoing.packet.kind != PacketKind::routing) {
      slots_.push_back(std::move(outgoing));
    } else if (head_ > 0) {
      slots_[--head_] = std::move(outgoing);
    } else {
      slots_.insert(slots_.begin(), std::move(outgoing));
    }
    if (!limit_.exceeded_by(slots_.size() - head_ + 1)) {
      return std::nullopt;
    }
    Packet last = std::move(slots_.back().packet);
    slots_.pop_back();
    return last;
  }

  Outgoing pop() {
    Outgoing first = std::move(slots_[head_++]);
    if (2 * head_ > slots_.size()) {
      close_gap();
    }
    return first;
  }

  template <class Visit>
  void remove_all_for(NodeId next_hop, const Visit& visit) {
    close_gap();
    for (const Outgoing& waiting : slots_) {
      if (waiting.next_hop == next_hop) {
        visit(waiting.packet);
      }
    }
    std::erase_if(slots_, [&](const Outgoing& waiting) { return waiting.next_hop == next_hop; });
  }

  void transfer(StateArchive& archive) {
    close_gap();
    archive(slots_);
  }

 private:
  void close_gap() {
    slots_.erase(slots_.begin(), slots_.begin() + static_cast<std::ptrdiff_t>(head_));
    head_ = 0;
  }

  Witness limit_;
  std::size_t head_ = 0;  // the slots before it are spent
  std::vector<Outgoing> slots_;
};

}  // namespace tps
