#include "tps/wireless/network.h"

namespace tps {

Network::Network(const NetworkInputs& inputs, Time start, Thinning thinning)
    : scheduler_(start),
      recorder_(scheduler_),
      positions_(inputs.workload.movement),
      search_(inputs.make_search(positions_)),
      channel_(inputs.model, positions_, *search_),
      thinning_(thinning),
      surroundings_{positions_, thinning_, inputs.vector_path} {}

Network::Network(const NetworkInputs& inputs, Time start, Fidelity fidelity, Thinning thinning)
    : Network(inputs, start, thinning) {
  build(inputs, fidelity);
  for (Node& node : nodes_) {
    node.start();
  }
}

Network::Network(const NetworkInputs& inputs, const Snapshot& snapshot)
    : Network(inputs, snapshot.time(), Thinning()) {
  build(inputs, Fidelity::detailed);
  snapshot.restore(components_);
}

void Network::build(const NetworkInputs& inputs, Fidelity fidelity) {
  const Movement& movement = inputs.workload.movement;
  const ComponentId all_nodes = child(ComponentId::root, "nodes");
  components_[child(ComponentId::root, "packets")] = &recorder_;
  for (std::uint32_t number = 0; number < movement.node_count(); ++number) {
    const NodeId node = node_at(number);
    const ComponentId id = child(all_nodes, movement.name(node));
    const Station station{inputs.model, scheduler_, channel_, recorder_, node, id};
    components_[id] = &nodes_.emplace_back(station, surroundings_, fidelity);
  }
  for (const Flow& flow : inputs.workload.flows) {
    sources_.emplace_back(flow, inputs.workload.traffic_seed, scheduler_, nodes_[index(flow.from)]);
  }
}

void Network::substitute(Fidelity fidelity) {
  for (Node& node : nodes_) {
    node.substitute(fidelity);
  }
}

}  // namespace tps
