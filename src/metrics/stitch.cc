#include "tps/metrics/stitch.h"

#include <algorithm>

namespace tps {

void Stitcher::append(const Stretch& stretch) {
  total_.tally += stretch.tally;
  total_.breakdown += stretch.breakdown;
  settle(stretch.inherited);
  unsettled_.insert(stretch.opened.begin(), stretch.opened.end());
  alive_.clear();
  std::ranges::merge(stretch.opened, stretch.still_open, std::back_inserter(alive_));
}

void Stitcher::settle(std::span<const Fate> fates) {
  for (const Fate& fate : fates) {
    if (unsettled_.erase(fate.packet) > 0) {
      total_.add(fate);
    }
  }
}

Totals Stitcher::total() const {
  Totals total = total_;
  for (const PacketId packet : unsettled_) {
    if (!std::ranges::binary_search(alive_, packet)) {
      const auto seam = static_cast<std::uint32_t>(DropReason::seam);
      total.add({packet,
                 {Time{}, RecordKind::drop, NodeId::none, packet.hash(), seam},
                 {},
                 index(NodeId::none)});
    }
  }
  return total;
}

}  // namespace tps
