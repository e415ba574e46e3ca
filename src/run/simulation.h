#pragma once

#include "tps/run/context.h"
#include "tps/run/scenario.h"
#include "tps/wireless/network.h"

namespace tps {

// Makes networks of one scenario. Both arguments must outlive them.
inline NetworkInputs network_inputs(const Scenario& scenario, const SearchFactory& make_search) {
  return {scenario.model, *scenario.workload, make_search, scenario.vector_path};
}

// Runs in steps, so that a long stretch shows progress.
inline void run_until(Network& network, Time end, ProgressMeter& meter) {
  constexpr int kMostSteps = 100;
  const Time step = std::max<Time>((end - network.now()) / kMostSteps, std::chrono::seconds(1));
  while (network.now() < end) {
    const Time covered = std::min(step, end - network.now());
    network.run_until(network.now() + covered);
    meter.advance(covered);
  }
}

inline Packed packed_state(Network& network) {
  return pack(network.snapshot().bytes());
}

// Throws DamagedData.
inline std::unique_ptr<Network> resume(const NetworkInputs& inputs, const Packed& state) {
  return std::make_unique<Network>(inputs, Snapshot(unpack(state)));
}

}  // namespace tps
