#include "tps/output/trace/packet_numbers.h"

#include <algorithm>
#include <cstdint>

namespace tps {

PacketNumbers::PacketNumbers(const Workload& workload) {
  for (const Flow& flow : workload.flows) {
    players_.emplace_back(flow, workload.traffic_seed, clock_, NoteBirth{this, flow.id});
  }
}

std::uint64_t PacketNumbers::of(const PacketId& packet) {
  clock_.run_until(std::max(clock_.now(), packet.born + Time(1)));
  const auto first = std::ranges::lower_bound(births_, packet.born, {}, &PacketId::born);
  const auto last = std::ranges::upper_bound(births_, packet.born, {}, &PacketId::born);
  if (const auto found = std::find(first, last, packet); found != last) {
    return found - births_.begin();
  }
  constexpr std::uint64_t kFirstStranger = 1'000'000'000;  // left by a history of other traffic
  return kFirstStranger + packet.hash() % kFirstStranger;
}

}  // namespace tps
