#pragma once

#include <memory>
#include <vector>

#include "tps/output/trace/labels.h"
#include "tps/run/scenario.h"

namespace tps {

// What the writers of traces need to know of a run.
struct TraceSubject {
  bool includes(NodeId node) const { return node != NodeId::broadcast && included[index(node)]; }

  const Scenario& scenario;
  Labels labels;
  std::unique_ptr<MessageFormat> messages;
  std::vector<bool> included;  // by node
};

inline std::uint16_t ether_type_of(const Packet& packet) {
  constexpr std::uint16_t kIp = 0x800;
  constexpr std::uint16_t kArp = 0x806;
  return packet.is_data() || packet.kind == PacketKind::routing ? kIp : kArp;
}

}  // namespace tps
