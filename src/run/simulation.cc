#include "tps/run/simulation.h"

#include "tps/wired/network.h"
#include "tps/wireless/network.h"

namespace tps {
namespace {

NetworkInputs wireless_inputs(const Simulator& simulator) {
  const Scenario& scenario = simulator.scenario;
  return {scenario.wireless.value(), *scenario.workload, simulator.make_search,
          scenario.vector_path};
}

}  // namespace

std::unique_ptr<Simulation> Simulator::start(Time time, Thinning thinning) const {
  if (scenario.wired) {
    return std::make_unique<wired::Network>(*scenario.wired, *scenario.workload, rules, time);
  }
  return std::make_unique<WirelessNetwork>(wireless_inputs(*this), rules, time, thinning);
}

std::unique_ptr<Simulation> Simulator::resume(const Snapshot& snapshot) const {
  if (scenario.wired) {
    return std::make_unique<wired::Network>(*scenario.wired, *scenario.workload, rules, snapshot);
  }
  return std::make_unique<WirelessNetwork>(wireless_inputs(*this), rules, snapshot);
}

void run_until(Simulation& simulation, Time end, ProgressMeter& meter) {
  constexpr int kMostSteps = 100;
  const Time step =
      std::max<Time>((end - simulation.now()) / kMostSteps, std::chrono::milliseconds(100));
  while (simulation.now() < end) {
    const Time covered = std::min(step, end - simulation.now());
    simulation.run_until(simulation.now() + covered);
    meter.advance(covered);
  }
}

}  // namespace tps
