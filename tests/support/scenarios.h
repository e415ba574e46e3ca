#pragma once

#include "support/files.h"
#include "tps/run/run.h"
#include "tps/run/simulation.h"
#include "tps/wireless/frame.h"

namespace tps::test {

using Overrides = std::vector<std::string>;

// 25 moving nodes with 6 flows for a minute: a few milliseconds of work.
inline constexpr const char* kSmallScenario = R"(duration = 60
[mobility]
model = "random-waypoint"
nodes = 25
area = [900, 600]
speed = [2, 20]
[traffic]
flows = 6
rate = 4
)";

Scenario scenario_of(std::string_view toml, const Overrides& overrides = {});
Scenario small_scenario(const Overrides& overrides = {});
// One of the files in scenarios/.
Scenario shipped_scenario(const std::string& name, const Overrides& overrides = {});

// Nodes that rest at these x, from "0" on. Besides the real protocols there is "direct", the
// default here, which sends every packet straight to its destination.
Scenario nodes_in_line(std::initializer_list<double> places, std::string_view toml,
                       std::string_view more_movement = {});

RunResult run_of(const Scenario& scenario, const StageStore& store = {}, unsigned threads = 1);

// A network from time 0, and all its records.
class Trial {
 public:
  explicit Trial(Scenario scenario);

  Simulation& network() { return *network_; }
  const Simulator& simulator() const { return simulator_; }
  // To the end of the scenario.
  Tally finish();
  const std::vector<Record>& records() const { return records_; }
  // When the node began frames of this type.
  std::vector<Time> frames(std::uint32_t node, FrameType type) const;

 private:
  Scenario scenario_;
  SearchFactory make_search_;
  Simulator simulator_{scenario_, make_search_};
  std::unique_ptr<Simulation> network_ = simulator_.start(Time{});
  std::vector<Record> records_;
};

// Whether a run that is stored and resumed at each of these times ends as the uninterrupted one
// does.
bool survives_stops(const Scenario& scenario, std::vector<Time> stops);

inline std::uint64_t drops(const Tally& tally, DropReason reason) {
  return tally.drops.at(static_cast<std::size_t>(reason));
}

}  // namespace tps::test
