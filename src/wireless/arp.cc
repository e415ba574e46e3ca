#include "tps/wireless/arp.h"

#include <algorithm>

namespace tps {

bool ArpTable::knows(NodeId neighbor) const {
  return std::ranges::binary_search(known_, neighbor);
}

ArpTable::Holding ArpTable::hold(const Outgoing& outgoing, std::uint32_t most_requests) {
  const auto entry = std::ranges::find(unresolved_, outgoing.next_hop, &Unresolved::neighbor);
  if (entry == unresolved_.end()) {
    unresolved_.push_back({outgoing, 1});
    return {};
  }
  Holding holding{std::exchange(entry->held.packet, outgoing.packet),
                  entry->requests++ >= most_requests};
  if (holding.gave_up) {
    unresolved_.erase(entry);
  }
  return holding;
}

std::optional<Packet> ArpTable::learn(NodeId neighbor) {
  const auto place = std::ranges::lower_bound(known_, neighbor);
  if (place != known_.end() && *place == neighbor) {
    return std::nullopt;
  }
  known_.insert(place, neighbor);
  const auto entry = std::ranges::find(unresolved_, neighbor, &Unresolved::neighbor);
  if (entry == unresolved_.end()) {
    return std::nullopt;
  }
  Packet held = std::move(entry->held.packet);
  unresolved_.erase(entry);
  return held;
}

}  // namespace tps
