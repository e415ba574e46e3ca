#pragma once

#include "tps/kernel/controller.h"
#include "tps/metrics/simulation.h"
#include "tps/scenario/flow_player.h"
#include "tps/wired/model.h"
#include "tps/wired/subnet.h"

namespace tps::wired {

// One simulation of a wired network. In its records a node is the tag of a part.
class Network final : public Simulation,
                      private Recorder,
                      private Forwarder,
                      private SubstitutableParts,
                      private Component {
 public:
  // The model and the workload must outlive it. It starts with empty queues.
  Network(const Model& model, const Workload& workload, SubstitutionRules rules, Time start);
  // Throws DamagedData.
  Network(const Model& model, const Workload& workload, SubstitutionRules rules,
          const Snapshot& snapshot);

  Time now() const override { return scheduler_.now(); }
  void run_until(Time end) override;
  void silence_flows() override { players_.clear(); }
  Snapshot snapshot() override { return {now(), components_}; }
  Recorder& recorder() override { return *this; }
  Testimony& testimony() override { return testimony_; }
  std::uint64_t events_executed() const override { return scheduler_.events_executed(); }
  std::uint64_t work() const override { return work_; }
  bool used_stand_in() const override { return controller_.used_stand_in(); }

 private:
  struct Originate {
    Network* network;
    StepIndex first_step;

    void operator()(std::uint64_t sequence, Octets payload) const;
  };

  void on_arrival(const Transit& packet) override;
  void forward(Transit packet) override;
  void send(Transit packet, const Step& step);
  bool wait(Transit& packet, const Step& step);
  void note_hop(const Transit& packet);
  bool finish(const Transit& packet);
  void finish_soon(const Transit& packet);
  void settle(const Transit& packet, RecordKind kind, NodeId node, std::uint32_t detail);

  std::vector<PacketId> packets_without_fate() const override;
  Time stretch_end() const override { return now(); }
  std::uint32_t part_count() const override { return static_cast<std::uint32_t>(subnets_.size()); }
  void substitute(std::uint32_t part, Fidelity fidelity) override;
  std::uint64_t packets_handled(std::uint32_t part) const override {
    return subnets_[part]->entered();
  }
  void transfer(StateArchive& archive) override;

  Scheduler scheduler_;
  Testimony testimony_{scheduler_};
  const Routes& routes_;
  std::span<const Flow> flows_;
  TransitCodec codec_;
  Surroundings surroundings_;
  Channels channels_;
  std::vector<std::unique_ptr<Subnet>> subnets_;
  std::deque<FlowPlayer<Originate>> players_;
  Controller controller_;
  ComponentIndex components_;

  // Packets that nothing can hold up any more. They need no events: what is left to record of them
  // is recorded as soon as it is known to happen before `horizon_`, where the clock will stop.
  std::vector<Transit> finishing_;
  Time horizon_{};
  // Until then, packets that entered a detailed form before a swap may still be in it.
  Time swaps_settled_at_{};
  Time longest_latency_{};
  std::uint64_t work_ = 0;
};

}  // namespace tps::wired
