#pragma once

#include <deque>

#include "tps/kernel/snapshot.h"
#include "tps/scenario/workload.h"
#include "tps/wireless/source.h"

namespace tps {

// What a network is built from. All of it must outlive the network.
struct NetworkInputs {
  const WirelessModel& model;
  const Workload& workload;
  const SearchFactory& make_search;
  VectorPath vector_path = VectorPath::widest;
};

// One simulation of a wireless network. It shares nothing that changes with any other.
class Network {
 public:
  // Starts at `start` with empty tables.
  Network(const NetworkInputs& inputs, Time start, Fidelity fidelity, Thinning thinning = {});
  // Goes on from a snapshot, with the links that it had. Throws DamagedData.
  Network(const NetworkInputs& inputs, const Snapshot& snapshot);

  Time now() const { return scheduler_.now(); }
  std::uint64_t events_executed() const { return scheduler_.events_executed(); }
  std::uint64_t work() const { return channel_.work(); }
  Recorder& recorder() { return recorder_; }

  void run_until(Time end) { scheduler_.run_until(end); }
  Snapshot snapshot() { return {now(), components_}; }
  // Swaps the link of one node or of all. Routes, ARP entries and queued packets stay.
  void substitute(NodeId node, Fidelity fidelity) { nodes_[index(node)].substitute(fidelity); }
  void substitute(Fidelity fidelity);

 private:
  void build(const NetworkInputs& inputs, Fidelity fidelity);
  Network(const NetworkInputs& inputs, Time start, Thinning thinning);

  Scheduler scheduler_;
  Recorder recorder_;
  Positions positions_;
  std::unique_ptr<NeighborSearch> search_;
  Channel channel_;
  Thinning thinning_;
  Node::Surroundings surroundings_;
  std::deque<Node> nodes_;
  std::deque<Source> sources_;
  ComponentIndex components_;
};

}  // namespace tps
