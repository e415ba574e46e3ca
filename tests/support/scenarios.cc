#include "support/scenarios.h"

#include <fmt/core.h>

#include "tps/metrics/stitch.h"

namespace tps::test {
namespace {

const Warn kIgnore = [](const std::string&) {};

class Direct final : public RoutingProtocol {
 public:
  explicit Direct(RoutingHost& host) : host_(host) {}

  void start() override {}
  void route(Packet packet) override { host_.send(packet, packet.destination, Time{}); }
  void on_message(const Packet& /*message*/, NodeId /*neighbor*/) override {}
  void on_link_failure(Packet packet, NodeId /*next_hop*/) override {
    host_.drop(packet, DropReason::link_failure);
  }
  void transfer(StateArchive& /*archive*/) override {}

 private:
  RoutingHost& host_;
};

class DirectFactory final : public ProtocolFactory {
 public:
  std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const override {
    return std::make_unique<Direct>(context.host);
  }
  std::uint8_t data_ttl() const override { return 1; }
  Time memory() const override { return std::chrono::seconds(1); }
};

SearchFactory search_for(const Scenario& scenario) {
  Team team(1);
  return prepare_neighborhoods(scenario, {team, StageStore()}).make_search;
}

}  // namespace

Scenario scenario_of(std::string_view toml, const Overrides& overrides) {
  return Scenario::load(Scratch().write("s.toml", toml), overrides, kIgnore);
}

Scenario small_scenario(const Overrides& overrides) {
  return scenario_of(kSmallScenario, overrides);
}

Scenario shipped_scenario(const std::string& name, const Overrides& overrides) {
  return Scenario::load({TPS_SOURCE_DIR "/scenarios/" + name, {"test"}}, overrides, kIgnore);
}

Scenario nodes_in_line(std::initializer_list<double> places, std::string_view toml,
                       std::string_view more_movement) {
  std::string movement(more_movement);
  int node = 0;
  for (const double x : places) {
    movement += fmt::format("\n$node_({}) set X_ {}", node++, x);
  }
  const Scratch scratch;
  scratch.write("line", movement);
  scratch.write("base.toml", "mobility.file = 'line'\nrouting.protocol = 'direct'");
  ProtocolRegistry protocols = built_in_protocols();
  protocols["direct"] = [](Parameters&) { return std::make_unique<DirectFactory>(); };
  return Scenario::load(scratch.write("s.toml", fmt::format("extends = 'base.toml'\n{}", toml)), {},
                        kIgnore, {}, protocols);
}

RunResult run_of(const Scenario& scenario, const StageStore& store, unsigned threads) {
  Team team(threads);
  return run_scenario(scenario, {team, store});
}

Trial::Trial(Scenario scenario)
    : scenario_(std::move(scenario)), make_search_(search_for(scenario_)) {
  network_->recorder().watch([this](const Record& record) { records_.push_back(record); });
}

Tally Trial::finish() {
  network_->run_until(scenario_.duration());
  return network_->recorder().take_stretch().all_fates();
}

std::vector<Time> Trial::frames(std::uint32_t node, FrameType type) const {
  std::vector<Time> times;
  for (const Record& record : records_) {
    if (record.kind == RecordKind::frame && record.node == node_at(node) &&
        record.subject >> 32 == static_cast<std::uint64_t>(type)) {
      times.push_back(record.time);
    }
  }
  return times;
}

bool survives_stops(const Scenario& scenario, std::vector<Time> stops) {
  Trial whole(scenario);
  const Tally expected = whole.finish();
  std::ranges::sort(stops);
  stops.push_back(scenario.duration());
  std::unique_ptr<Simulation> network = whole.simulator().start(Time{});
  Stitcher stitcher(network->recorder().current_stretch().breakdown);
  for (const Time stop : stops) {
    network->run_until(stop);
    stitcher.append(network->recorder().take_stretch());
    network = whole.simulator().resume(packed_state(*network));
  }
  // The stitcher drops at a seam whatever has no fate and is not alive.
  return stitcher.total().tally == expected &&
         network->snapshot().bytes() == whole.network().snapshot().bytes();
}

}  // namespace tps::test
