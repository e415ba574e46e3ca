#include "tps/wired/network.h"

#include <algorithm>

namespace tps::wired {

Network::Network(const Model& model, const Workload& workload, SubstitutionRules rules, Time start)
    : Recorder(start, Breakdown(model.topology().channels.size(), workload.duration)),
      scheduler_(start),
      routes_(model.routes()),
      flows_(workload.flows),
      codec_(routes_, flows_),
      surroundings_{scheduler_, *this, codec_, testimony_},
      controller_(scheduler_, std::move(rules), *this) {
  const Topology& topology = model.topology();
  components_[child(ComponentId::root, "controller")] = &controller_;
  components_[child(ComponentId::root, "finishing")] = this;
  for (std::uint32_t number = 0; number < topology.channels.size(); ++number) {
    channels_.push_back(std::make_unique<Channel>(topology, ChannelIndex{number}, surroundings_));
    components_[topology.channels[number].id] = channels_.back().get();
  }
  for (std::size_t number = 0; number < topology.subnets.size(); ++number) {
    const ComponentId id =
        child(child(ComponentId::root, "subnets"), topology[topology.subnets[number]].path);
    subnets_.push_back(
        std::make_unique<Subnet>(id, routes_.crossings[number], channels_, surroundings_));
    components_[id] = subnets_.back().get();
    longest_latency_ = std::max(longest_latency_, subnets_.back()->longest_latency());
  }
  for (std::size_t flow = 0; flow < flows_.size(); ++flow) {
    players_.emplace_back(flows_[flow], workload.traffic_seed, scheduler_,
                          Originate{this, routes_.first_step[flow]});
  }
}

Network::Network(const Model& model, const Workload& workload, SubstitutionRules rules,
                 const Snapshot& snapshot)
    : Network(model, workload, std::move(rules), snapshot.time()) {
  snapshot.restore(components_);
}

void Network::run_until(Time end) {
  horizon_ = end;
  std::size_t kept = 0;
  for (const Transit& packet : finishing_) {
    if (!finish(packet)) {
      finishing_[kept++] = packet;
    }
  }
  finishing_.resize(kept);
  scheduler_.run_until(end);
}

void Network::Originate::operator()(std::uint64_t sequence, Octets payload) const {
  const Transit packet{network->now(), network->now(), sequence, first_step};
  const std::uint32_t flow = network->routes_[first_step].flow;
  network->note_send(network->routes_.ends[flow].first,
                     {network->flows_[flow].id, sequence, packet.born}, payload);
  network->forward(packet);
}

inline void Network::note_hop(const Transit& packet) {
  const Step& step = routes_[packet.step];
  const Channel& channel = *channels_[step.target];
  note_frame(packet.due, step.target, channel.sender(), channel.receiver(), kWiredFrame, step.size);
}

void Network::on_arrival(const Transit& packet) {
  note_hop(packet);
  forward({packet.due, packet.born, packet.sequence, routes_[packet.step].next});
}

// The packet's time may be ahead of the clock.
void Network::forward(Transit packet) {
  for (;;) {
    const Step& step = routes_[packet.step];
    switch (step.kind) {
      case Step::Kind::choose:
        packet.step =
            subnets_[step.target]->enter() == Fidelity::detailed ? step.next : step.instead;
        break;
      case Step::Kind::wait:
        if (!wait(packet, step)) {
          return;
        }
        break;
      case Step::Kind::send:
      case Step::Kind::land:
        return send(packet, step);
      case Step::Kind::deliver:
        return finish_soon(packet);
    }
  }
}

inline void Network::send(Transit packet, const Step& step) {
  Channel& channel = *channels_[step.target];
  const Time arrival = channel.admit(packet.due, step.span);
  if (arrival == kNever) {
    packet.refused = true;
    return finish_soon(packet);
  }
  packet.due = arrival;
  if (step.kind == Step::Kind::send) {
    return channel.carry(packet);
  }
  // The stand-in's delay is fixed now, so that no later swap changes it.
  const Step& wait = routes_[step.next];
  finish_soon(packet);
  finish_soon({arrival + wait.span + subnets_[wait.target]->learnt_wait(false), packet.born,
               packet.sequence, wait.next});
}

// Returns whether the packet goes on at once, ahead of the clock. That saves an event, and keeps
// the order at the next queue if everything that reaches it is equally far ahead.
inline bool Network::wait(Transit& packet, const Step& step) {
  Subnet& subnet = *subnets_[step.target];
  const bool on_time = packet.due == now();
  packet.due += step.span + subnet.learnt_wait(step.leaves);
  packet.step = step.next;
  if (!step.leaves) {
    return true;
  }
  if (!on_time || !subnet.all_leave_equally_fast() || now() < swaps_settled_at_) {
    subnet.hold(packet);
    return false;
  }
  while (subnet.holds_any()) {
    subnet.release_first();
  }
  return true;
}

// For a drop, the arrival of a `land` step, or a delivery. Returns false if it is not due yet.
inline bool Network::finish(const Transit& packet) {
  if (packet.due >= horizon_) {
    return false;
  }
  const Step& step = routes_[packet.step];
  if (packet.refused) {
    settle(packet, RecordKind::drop, channels_[step.target]->sender(),
           static_cast<std::uint32_t>(DropReason::queue_full));
  } else if (step.kind == Step::Kind::land) {
    note_hop(packet);
  } else {
    work_ += 1 + step.target;
    settle(packet, RecordKind::delivery, routes_.ends[step.flow].second, step.target);
  }
  return true;
}

inline void Network::finish_soon(const Transit& packet) {
  if (!finish(packet)) {
    finishing_.push_back(packet);
  }
}

void Network::settle(const Transit& packet, RecordKind kind, NodeId node, std::uint32_t detail) {
  const PacketId id = codec_.id_of(packet);
  const Step& step = routes_[packet.step];
  note_fate({id, {packet.due, kind, node, id.hash(), detail}, step.size, step.target});
}

std::vector<PacketId> Network::packets_without_fate() const {
  std::vector<PacketId> ids;
  const auto add = [&](const std::vector<Transit>& packets) {
    for (const Transit& packet : packets) {
      // A packet that lands is also listed for its delivery.
      if (routes_[packet.step].kind != Step::Kind::land || packet.refused) {
        ids.push_back(codec_.id_of(packet));
      }
    }
  };
  add(finishing_);
  std::ranges::for_each(channels_, add, [](const auto& channel) { return channel->packets(); });
  std::ranges::for_each(subnets_, add, [](const auto& subnet) { return subnet->packets(); });
  return ids;
}

void Network::substitute(std::uint32_t part, Fidelity fidelity) {
  if (subnets_[part]->substitute(fidelity)) {
    swaps_settled_at_ = now() + longest_latency_ + Time(1);
  }
}

void Network::transfer(StateArchive& archive) {
  swaps_settled_at_ = swaps_settled_at_ > now() ? swaps_settled_at_ : Time{};
  archive(swaps_settled_at_);
  codec_.transfer(archive, finishing_);
}

}  // namespace tps::wired
