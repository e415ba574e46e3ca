#include "tps/wireless/link.h"

#include "tps/wireless/abstract_link.h"
#include "tps/wireless/dcf.h"

namespace tps {

Link::Link(const Station& station, LinkHost& host)
    : station_(station),
      host_(host),
      backoff_(station_, call<&Link::on_access>(this)),
      transmitter_(station_),
      mac_(Fidelity::detailed, [this](Fidelity wanted) { return make_mac(wanted); }),
      queue_({station.model.link.queue_limit, station.testimony, station.self}),
      down_(station.scheduler, {station.id, kDownPort}, call<&Link::enqueue>(this)),
      postponed_(station.scheduler, {station.id, kPostponedPort}, call<&Link::on_postponed>(this)) {
  station.channel.attach(station.self, *this);
}

std::unique_ptr<Mac> Link::make_mac(Fidelity fidelity) {
  const MacContext context{station_, transmitter_, backoff_, *this};
  if (fidelity == Fidelity::detailed) {
    return std::make_unique<Dcf>(context);
  }
  return std::make_unique<AbstractLink>(context);
}

void Link::send(Outgoing outgoing, Time delay) {
  if (outgoing.next_hop == NodeId::broadcast) {
    prefetch(&active_mac(), sizeof(Mac) + kCacheLine);
    transmitter_.expect_frame();
    down_.add(delay + 2 * station_.model.link.delay, std::move(outgoing));
  } else if (delay > Time{}) {
    postponed_.add(delay, std::move(outgoing));
  } else {
    resolve(std::move(outgoing));
  }
}

void Link::resolve(Outgoing outgoing) {
  if (arp_.knows(outgoing.next_hop)) {
    down_.add(2 * station_.model.link.delay, std::move(outgoing));
    return;
  }
  auto [displaced, gave_up] = arp_.hold(outgoing, station_.model.link.arp_requests);
  if (gave_up) {
    fail(std::move(*displaced), outgoing.next_hop);
    fail(std::move(outgoing.packet), outgoing.next_hop);
    return;
  }
  if (displaced) {
    drop(*displaced, DropReason::arp);
  }
  send_arp(PacketKind::arp_request, outgoing.next_hop);
}

Time Link::arp_delay() const {
  constexpr Time kFromArpToQueue = std::chrono::microseconds(5);
  return station_.model.link.delay + kFromArpToQueue;
}

void Link::send_arp(PacketKind kind, NodeId target) {
  constexpr Octets kArpSize{28};
  const Packet packet{
      .kind = kind, .size = kArpSize, .source = station_.self, .destination = target};
  down_.add(arp_delay(), {packet, kind == PacketKind::arp_request ? NodeId::broadcast : target});
}

void Link::on_arp(const Packet& packet, NodeId neighbor) {
  if (std::optional<Packet> held = arp_.learn(neighbor)) {
    down_.add(arp_delay(), {std::move(*held), neighbor});
  }
  if (packet.kind == PacketKind::arp_request && packet.destination == station_.self) {
    send_arp(PacketKind::arp_reply, neighbor);
  }
}

void Link::enqueue() {
  if (!active_mac().busy()) {
    active_mac().send(down_.take());
    station_.channel.expect(station_.self);
  } else if (const std::optional<Packet> pushed_out = queue_.push(down_.take())) {
    drop(*pushed_out, DropReason::queue_full);
  }
}

void Link::on_packet_done(Outgoing outgoing, bool given_up) {
  if (given_up) {
    fail(std::move(outgoing.packet), outgoing.next_hop);
  } else if (outgoing.packet.is_data()) {
    station_.recorder.on_acknowledged(outgoing.packet.id);
  }
  if (!queue_.empty()) {
    active_mac().send(queue_.pop());
  }
}

void Link::fail(Packet packet, NodeId next_hop) {
  if (packet.is_data()) {
    host_.on_link_failure(std::move(packet), next_hop);
  }
}

void Link::drop(const Packet& packet, DropReason reason) {
  station_.show<&Tap::on_drop>(packet, reason);
  if (packet.is_data()) {
    station_.recorder.on_drop(station_.self, packet.id, reason);
  }
}

void Link::drop_queued_for(NodeId next_hop) {
  queue_.remove_all_for(next_hop,
                        [&](const Packet& packet) { drop(packet, DropReason::link_failure); });
}

void Link::on_frame(const Frame& frame, NodeId sender) {
  if (frame.type == FrameType::broadcast) {
    hand_up(frame.packet, sender);
  } else if (frame.type == FrameType::whole_exchange) {
    on_unicast(frame, sender);
  } else {
    // An abstract node answers a detailed neighbour in detail.
    static_cast<Dcf&>(mac_.form(Fidelity::detailed)).on_frame(frame, sender);
  }
}

// These three kinds of attempt end with their frame.
void Link::on_frame_sent(const Frame& frame, bool received) {
  if (frame.type == FrameType::broadcast) {
    active_mac().conclude(Attempt::succeeded);
  } else if (frame.type == FrameType::whole_exchange) {
    active_mac().conclude(received ? Attempt::succeeded : Attempt::no_ack);
  } else if (frame.type == FrameType::futile_rts) {
    active_mac().conclude(Attempt::no_cts);
  }
}

void Link::on_unicast(const Frame& frame, NodeId sender) {
  auto last = std::ranges::lower_bound(last_received_, sender, {}, &LastReceived::sender);
  if (last == last_received_.end() || last->sender != sender) {
    last_received_.insert(last, {sender, frame.sequence});
  } else if (std::exchange(last->sequence, frame.sequence) == frame.sequence) {
    return;  // its ACK was lost
  }
  if (frame.packet.is_data()) {
    station_.recorder.on_copy(frame.packet.id);
  }
  hand_up(frame.packet, sender);
}

void Link::hand_up(const Packet& packet, NodeId neighbor) {
  if (packet.kind == PacketKind::arp_request || packet.kind == PacketKind::arp_reply) {
    on_arp(packet, neighbor);
  } else {
    host_.on_packet(packet, neighbor);
  }
}

void Link::transfer(StateArchive& archive) {
  archive(transmitter_, backoff_, mac_, queue_, down_, postponed_, arp_, last_received_);
}

}  // namespace tps
