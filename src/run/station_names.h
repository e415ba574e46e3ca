#pragma once

#include <string>
#include "tps/run/scenario.h"
#include "tps/wired/model.h"

namespace tps {

// The wireless node, or the wired part that sends on that channel.
inline const std::string& station_name(const Scenario& scenario, std::size_t station) {
  if (scenario.wired) {
    const wired::Topology& topology = scenario.wired->topology();
    return topology[topology.channels[station].from.part].path;
  }
  return scenario.workload->movement.name(node_at(station));
}

}  // namespace tps
