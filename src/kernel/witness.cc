#include "tps/kernel/witness.h"

namespace tps {

void Testimony::adopt(std::span<const Demand> earlier) {
  for (const Demand& demand : earlier) {
    if (demand.time < clock_.now()) {
      keep_if_highest(demand);
    }
  }
}

void Testimony::keep_if_highest(const Demand& demand) {
  if (std::uint32_t& highest = highest_[demand.limit]; demand.level > highest) {
    highest = demand.level;
    demands_.push_back(demand);
  }
}

}  // namespace tps
