#include "tps/wired/transit.h"

namespace tps::wired {

TransitCodec::TransitCodec(const Routes& routes, std::span<const Flow> flows)
    : routes_(routes), flows_(flows) {
  for (std::uint32_t number = 0; number < flows.size(); ++number) {
    flow_numbers_[flows[number].id] = number;
  }
}

void TransitCodec::transfer(StateArchive& archive, std::vector<Transit>& packets) const {
  struct Saved {
    Time due{};
    PacketId id;
    std::uint32_t step = 0;  // among those of its flow
    std::uint32_t refused = 0;
  };
  std::vector<Saved> saved;
  saved.reserve(packets.size());
  for (const Transit& packet : packets) {
    saved.push_back({packet.due, id_of(packet),
                     at(packet.step) - at(routes_.lowest_step[routes_[packet.step].flow]),
                     packet.refused ? 1U : 0U});
  }
  archive(saved);
  packets.clear();
  for (const Saved& packet : saved) {
    if (const auto flow = flow_numbers_.find(packet.id.flow); flow != flow_numbers_.end()) {
      const std::uint64_t step = std::uint64_t{at(routes_.lowest_step[flow->second])} + packet.step;
      if (step > at(routes_.first_step[flow->second])) {
        throw DamagedData("a packet is on a route that does not exist");
      }
      packets.push_back({packet.due, packet.id.born, packet.id.sequence,
                         static_cast<StepIndex>(step), packet.refused != 0});
    }
  }
}

}  // namespace tps::wired
