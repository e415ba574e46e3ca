#include "tps/wireless/node.h"

namespace tps {

Node::Node(const Station& station, const Surroundings& surroundings)
    : routing_(station.model.protocol->create(
          {*this, station.scheduler, station.testimony, station.self,
           surroundings.positions.movement().node_count(), child(station.id, "routing"),
           station.model.protocol_seed, surroundings.vector_path})),
      surroundings_(surroundings),
      link_(station, *this) {
  station.channel.attach(station.self, *routing_);
}

void Node::originate(PacketId id, NodeId destination, Octets payload) {
  if (!present()) {
    return;
  }
  const NodeId self = station().self;
  Packet packet{.ttl = station().model.protocol->data_ttl(),
                .size = payload + kIpHeader,
                .source = self,
                .destination = destination,
                .id = id};
  station().recorder.on_send(self, id, payload);
  station().show<&Tap::on_originate>(packet);
  if (destination == self) {
    station().show<&Tap::on_receive>(packet, self, self);
    station().recorder.on_delivery(self, id, 0);
  } else {
    routing_->route(std::move(packet));
  }
}

void Node::send(Packet packet, NodeId next_hop, Time delay) {
  if (!present()) {
    drop(packet, DropReason::absent);
    return;
  }
  if (!packet.is_data()) {
    station().recorder.note_routing_packet(station().now(), station().self, packet.size);
  }
  ++packets_sent_;
  station().show<&Tap::on_send>(packet, next_hop);
  link_.send({std::move(packet), next_hop}, delay);
}

Time Node::end_of_period(Time period) const {
  return surroundings_.thinning.end_of_period(station().now(), period);
}

void Node::on_packet(const Packet& packet, NodeId neighbor) {
  const NodeId self = station().self;
  if (!packet.is_data()) {
    station().show<&Tap::on_receive>(packet, neighbor, self);
    routing_->on_message(packet, neighbor);
    return;
  }
  Packet arrived = packet;
  ++arrived.hops;
  station().show<&Tap::on_receive>(arrived, neighbor, self);
  if (arrived.destination == self) {
    station().recorder.on_delivery(self, arrived.id, arrived.hops);
  } else if (arrived.source == self) {
    drop(arrived, DropReason::loop);
  } else if (--arrived.ttl == 0) {
    drop(arrived, DropReason::ttl);
  } else {
    routing_->route(std::move(arrived));
  }
}

void Node::on_link_failure(Packet packet, NodeId next_hop) {
  if (present()) {
    routing_->on_link_failure(std::move(packet), next_hop);
  } else {
    drop(packet, DropReason::absent);
  }
}

}  // namespace tps
