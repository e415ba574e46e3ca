#pragma once

#include <deque>

#include "tps/kernel/controller.h"
#include "tps/metrics/simulation.h"
#include "tps/scenario/flow_player.h"
#include "tps/scenario/workload.h"
#include "tps/wireless/node.h"

namespace tps {

// What a network is built from. All of it must outlive the network.
struct NetworkInputs {
  const WirelessModel& model;
  const Workload& workload;
  const SearchFactory& make_search;
  VectorPath vector_path = VectorPath::widest;
};

// One simulation of a wireless network. Its substitutable parts are the nodes' links.
class WirelessNetwork final : public Simulation, private SubstitutableParts {
 public:
  // Starts at `start` with empty tables.
  WirelessNetwork(const NetworkInputs& inputs, SubstitutionRules rules, Time start,
                  Thinning thinning = {});
  // Throws DamagedData.
  WirelessNetwork(const NetworkInputs& inputs, SubstitutionRules rules, const Snapshot& snapshot);

  // The tap must outlive the network.
  void attach(Tap& tap) { channel_.attach(tap); }

  Time now() const override { return scheduler_.now(); }
  void run_until(Time end) override { scheduler_.run_until(end); }
  void assume_a_past() override;
  void silence_flows() override { players_.clear(); }
  Snapshot snapshot() override { return {now(), components_}; }
  Recorder& recorder() override { return recorder_; }
  Testimony& testimony() override { return testimony_; }
  std::uint64_t events_executed() const override { return scheduler_.events_executed(); }
  std::uint64_t work() const override { return channel_.work(); }
  bool used_stand_in() const override { return controller_.used_stand_in(); }

 private:
  struct Originate {
    Node* node;
    const Flow* flow;
    const Scheduler* clock;

    void operator()(std::uint64_t sequence, Octets payload) const {
      node->originate({flow->id, sequence, clock->now()}, flow->to, payload);
    }
  };

  // Makes the nodes, but does not start them.
  WirelessNetwork(const NetworkInputs& inputs, Time start, SubstitutionRules rules,
                  Thinning thinning);

  std::uint32_t part_count() const override { return static_cast<std::uint32_t>(nodes_.size()); }
  void substitute(std::uint32_t part, Fidelity fidelity) override {
    nodes_[part].substitute(fidelity);
  }
  std::uint64_t packets_handled(std::uint32_t part) const override {
    return nodes_[part].packets_sent();
  }
  bool is_outside(std::uint32_t part, const Rectangle& area) override;

  Scheduler scheduler_;
  PacketLedger recorder_;
  Testimony testimony_{scheduler_};
  Positions positions_;
  std::unique_ptr<NeighborSearch> search_;
  Channel channel_;
  Thinning thinning_;
  Node::Surroundings surroundings_;
  std::deque<Node> nodes_;
  std::deque<FlowPlayer<Originate>> players_;
  Controller controller_;
  ComponentIndex components_;
};

}  // namespace tps
