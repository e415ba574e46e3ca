#pragma once

#include <vector>
#include "tps/wired/update/flowchart.h"

namespace tps::wired {

// The state of a network between two instants, in terms that hold for any flowchart.
struct Backlog {
  struct Queue {
    std::uint64_t stage_key = 0;
    std::vector<Time> departures;

    void transfer(StateArchive& archive) { archive(stage_key, departures); }
  };

  // On its way to the stage of that hop.
  struct Packet {
    Time due{};
    std::uint64_t route_key = 0;
    std::uint64_t hop = 0;
    std::uint64_t sequence = 0;
    Time born{};

    auto operator<=>(const Packet&) const = default;
  };

  void transfer(StateArchive& archive) { archive(queues, packets); }

  std::vector<Queue> queues;    // those that are not empty
  std::vector<Packet> packets;  // ascending
};

}  // namespace tps::wired
