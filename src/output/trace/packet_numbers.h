#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "tps/metrics/records.h"
#include "tps/scenario/flow_player.h"
#include "tps/scenario/workload.h"

namespace tps {

// Numbers data packets in the order of their births. That follows from the flows alone, so a packet
// has the same number in the traces of all windows.
class PacketNumbers {
 public:
  // The workload must outlive it.
  explicit PacketNumbers(const Workload& workload);

  std::uint64_t of(const PacketId& packet);

 private:
  struct NoteBirth {
    PacketNumbers* numbers;
    ComponentId flow;

    void operator()(std::uint64_t sequence, Octets /*payload*/) const {
      numbers->births_.push_back({flow, sequence, numbers->clock_.now()});
    }
  };

  Scheduler clock_;
  std::deque<FlowPlayer<NoteBirth>> players_;
  std::vector<PacketId> births_;
};

}  // namespace tps
