#include "tps/wireless/network.h"

namespace tps {

WirelessNetwork::WirelessNetwork(const NetworkInputs& inputs, Time start, SubstitutionRules rules,
                                 Thinning thinning)
    : scheduler_(start),
      recorder_(scheduler_,
                Breakdown(inputs.workload.movement.node_count(), inputs.workload.duration)),
      positions_(inputs.workload.movement),
      search_(inputs.make_search(positions_)),
      channel_(inputs.model, positions_, *search_),
      thinning_(thinning),
      surroundings_{positions_, thinning_, inputs.vector_path},
      controller_(scheduler_, std::move(rules), *this) {
  const Movement& movement = inputs.workload.movement;
  const ComponentId all_nodes = child(ComponentId::root, "nodes");
  components_[child(ComponentId::root, "packets")] = &recorder_;
  components_[child(ComponentId::root, "controller")] = &controller_;
  for (std::uint32_t number = 0; number < movement.node_count(); ++number) {
    const NodeId node = node_at(number);
    const ComponentId id = child(all_nodes, movement.name(node));
    const Station station{inputs.model, scheduler_, channel_, recorder_, testimony_, node, id};
    components_[id] = &nodes_.emplace_back(station, surroundings_);
  }
  for (const Flow& flow : inputs.workload.flows) {
    players_.emplace_back(flow, inputs.workload.traffic_seed, scheduler_,
                          Originate{&nodes_[index(flow.from)], &flow, &scheduler_});
  }
}

WirelessNetwork::WirelessNetwork(const NetworkInputs& inputs, SubstitutionRules rules, Time start,
                                 Thinning thinning)
    : WirelessNetwork(inputs, start, std::move(rules), thinning) {
  for (Node& node : nodes_) {
    node.start();
  }
}

WirelessNetwork::WirelessNetwork(const NetworkInputs& inputs, SubstitutionRules rules,
                                 const Snapshot& snapshot)
    : WirelessNetwork(inputs, snapshot.time(), std::move(rules), Thinning()) {
  snapshot.restore(components_);
}

// ARP entries never expire, so no window is long enough for them. Nodes that have met know each
// other.
void WirelessNetwork::assume_a_past() {
  constexpr int kMostLooks = 24;
  const Time spacing = std::max<Time>(now() / kMostLooks, std::chrono::seconds(60));
  for (Time then = spacing; then < now(); then += spacing) {
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      for (const NodeId neighbor : search_->audience(node_at(node), then).decoding) {
        nodes_[node].learn_address_of(neighbor);
      }
    }
  }
}

// An absent node is outside every area.
bool WirelessNetwork::is_outside(std::uint32_t part, const Rectangle& area) {
  const Vector3 place = positions_.of(node_at(part), now());
  const bool inside = area.left.value <= place.x && place.x <= area.right.value &&
                      area.bottom.value <= place.y && place.y <= area.top.value;
  return !inside;
}

}  // namespace tps
