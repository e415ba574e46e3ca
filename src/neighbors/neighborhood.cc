#include "tps/neighbors/neighborhood.h"

#include <algorithm>

namespace tps {

void NeighborhoodTable::clear() {
  std::ranges::fill(rows_, Row{});
  members_.clear();
}

void NeighborhoodTable::add(NodeId node, const Neighborhood& neighborhood) {
  const auto& [decoding, sensing, unsure] = neighborhood;
  rows_[index(node)] = {members_.size(), static_cast<std::uint32_t>(decoding.size()),
                        static_cast<std::uint32_t>(sensing.size()),
                        static_cast<std::uint32_t>(unsure.size())};
  for (const std::span<const NodeId> list : {decoding, sensing, unsure}) {
    members_.insert(members_.end(), list.begin(), list.end());
  }
}

const Audience& AudienceTest::apply(const Neighborhood& neighborhood, NodeId sender, Time now) {
  audience_.decoding.assign(neighborhood.decoding.begin(), neighborhood.decoding.end());
  audience_.sensing.assign(neighborhood.sensing.begin(), neighborhood.sensing.end());
  const Vector3 origin = positions_.of(sender, now);
  for (const NodeId node : neighborhood.unsure) {
    const double squared = (positions_.of(node, now) - origin).squared_length();
    if (squared <= sense_squared_ && node != sender) {
      (squared <= decode_squared_ ? audience_.decoding : audience_.sensing).push_back(node);
    }
  }
  return audience_;
}

}  // namespace tps
