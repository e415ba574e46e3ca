#pragma once

#include <map>

#include "tps/metrics/records.h"
#include "tps/wired/routes.h"

namespace tps::wired {

// A packet, and when it takes its next step.
struct Transit {
  Time due{};
  Time born{};
  std::uint64_t sequence = 0;
  StepIndex step{};
  bool refused = false;  // by the queue of that step; it is dropped when it is due
};

// Saves packets by their flow's id, so that other flows do not change their bytes.
class TransitCodec {
 public:
  TransitCodec(const Routes& routes, std::span<const Flow> flows);

  PacketId id_of(const Transit& packet) const {
    return {flows_[routes_[packet.step].flow].id, packet.sequence, packet.born};
  }
  // Loading leaves out the packets of flows that this network does not have.
  void transfer(StateArchive& archive, std::vector<Transit>& packets) const;

 private:
  const Routes& routes_;
  std::span<const Flow> flows_;
  std::map<ComponentId, std::uint32_t> flow_numbers_;
};

}  // namespace tps::wired
