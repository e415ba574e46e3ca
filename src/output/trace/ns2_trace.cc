#include "tps/output/trace/ns2_trace.h"

#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <string_view>

#include "tps/output/trace/packet_numbers.h"

namespace tps {

namespace {

// A line's event, layer and reason.
struct Event {
  char letter;
  std::string_view layer;
  std::string_view reason = "---";
};

Event drop_event(DropReason reason) {
  switch (reason) {
    case DropReason::no_route:
      return {'D', "RTR", "NRTE"};
    case DropReason::route_buffer_full:
      return {'D', "RTR", "IFQ"};
    case DropReason::route_buffer_timeout:
      return {'D', "RTR", "TOUT"};
    case DropReason::ttl:
      return {'D', "RTR", "TTL"};
    case DropReason::loop:
      return {'D', "RTR", "LOOP"};
    case DropReason::link_failure:
      return {'D', "RTR", "CBK"};
    case DropReason::queue_full:
      return {'D', "IFQ"};
    case DropReason::arp:
      return {'D', "IFQ", "ARP"};
    default:
      return {'D', "RTR", "OUT"};
  }
}

// The hop that a packet is on, or has just made. All is 0 before the first.
struct MacFields {
  Time duration{};
  std::uint32_t receiver = 0;
  std::uint32_t sender = 0;
  std::uint16_t ether_type = 0;
};

// What a line says besides the packet's own fields.
struct Passage {
  Octets size;
  MacFields mac;
  NodeId next_hop = NodeId::broadcast;
};

class Ns2Trace final : public Tap {
 public:
  Ns2Trace(const TraceSubject& subject, bool with_mac_lines, TraceFile& file)
      : subject_(subject),
        labels_(subject.labels),
        with_mac_lines_(with_mac_lines),
        file_(file),
        numbers_(*subject.scenario.workload) {}

  void on_originate(Spot at, const Packet& packet) override {
    const Passage payload_only{packet.size - kIpHeader};
    write({'s', "AGT"}, at, packet, payload_only);
    write({'r', "RTR"}, at, packet, payload_only);
  }

  void on_send(Spot at, const Packet& packet, NodeId next_hop) override {
    write({packet.source == at.node ? 's' : 'f', "RTR"}, at, packet,
          {packet.size, last_hop(at, packet), next_hop});
  }

  void on_receive(Spot at, const Packet& packet, NodeId hop_from, NodeId hop_to) override {
    const MacConfig& config = subject_.scenario.wireless->mac;
    const Time duration =
        hop_to == NodeId::broadcast ? Time{} : config.sifs + config.cts_or_ack_time;
    const MacFields mac{duration, labels_.number(hop_to), labels_.number(hop_from),
                        ether_type_of(packet)};
    latest_ = {at, packet.id, mac};
    const bool for_agent = packet.is_data() && packet.destination == at.node;
    write({'r', for_agent ? "AGT" : "RTR"}, at, packet, {packet.size, mac, hop_to});
  }

  void on_drop(Spot at, const Packet& packet, DropReason reason) override {
    write(drop_event(reason), at, packet, {packet.size, last_hop(at, packet)});
  }

  void on_frame_sent(Spot at, const Frame& frame) override {
    write({'s', "MAC"}, at, frame, at.node);
  }

  void on_frame_received(Spot at, const Frame& frame, NodeId sender) override {
    write({'r', "MAC"}, at, frame, sender);
  }

 private:
  struct Reception {
    Spot at{kNever};
    PacketId packet;
    MacFields mac;
  };

  // Packets do not carry it, so it is known only for one that has just come in.
  MacFields last_hop(Spot at, const Packet& packet) const {
    const bool just_in = packet.is_data() && latest_.at.time == at.time &&
                         latest_.at.node == at.node && latest_.packet == packet.id;
    return just_in ? latest_.mac : MacFields();
  }

  void write(Event event, Spot at, const Frame& frame, NodeId sender) {
    if (!with_mac_lines_ || !subject_.includes(at.node)) {
      return;
    }
    MacFields mac{frame.duration, labels_.number(frame.receiver), labels_.number(sender)};
    if (frame.carries_packet()) {
      mac.ether_type = ether_type_of(frame.packet);
      return write(event, at, frame.packet,
                   {event.letter == 's' ? frame.size : frame.packet.size, mac, frame.receiver});
    }
    const bool is_answer = frame.type == FrameType::cts || frame.type == FrameType::ack;
    mac.sender = is_answer ? 0 : mac.sender;
    const char* const answer = frame.type == FrameType::cts ? "CTS" : "ACK";
    begin_line(event, at, 0, is_answer ? answer : "RTS", {frame.size, mac});
    end_line();
  }

  void write(Event event, Spot at, const Packet& packet, const Passage& passage) {
    if (!subject_.includes(at.node)) {
      return;
    }
    if (packet.is_data()) {
      begin_line(event, at, numbers_.of(packet.id), "cbr", passage);
      add_ip_fields(packet, labels_.ports(packet.id.flow), passage.next_hop);
      add("[{}] {} 0", packet.id.sequence, packet.hops);
    } else if (packet.kind == PacketKind::routing) {
      constexpr std::uint32_t kRoutingPort = 255;
      begin_line(event, at, 0, subject_.messages->trace_type(), passage);
      add_ip_fields(packet, {kRoutingPort, kRoutingPort}, passage.next_hop);
      add("{}", subject_.messages->trace_tail(packet, labels_));
    } else {
      const bool asks = packet.kind == PacketKind::arp_request;
      begin_line(event, at, 0, "ARP", passage);
      add("------- [{} {}/{} {}/{}]", asks ? "REQUEST" : "REPLY", labels_.number(packet.source),
          labels_.name(packet.source), asks ? 0 : labels_.number(packet.destination),
          labels_.name(packet.destination));
    }
    end_line();
  }

  void begin_line(Event event, Spot at, std::uint64_t number, std::string_view type,
                  const Passage& passage) {
    constexpr Time kSecond = std::chrono::seconds(1);
    const MacFields& mac = passage.mac;
    add("{} {}.{:09} _{}_ {} {:>4} {} {} {} ", event.letter, at.time / kSecond,
        (at.time % kSecond).count(), labels_.name(at.node), event.layer, event.reason, number, type,
        passage.size.value);
    add("[{:x} {:x} {:x} {:x}] ", mac.duration / std::chrono::microseconds(1), mac.receiver,
        mac.sender, mac.ether_type);
  }

  void add_ip_fields(const Packet& packet, Labels::Ports ports, NodeId next_hop) {
    add("------- [{}:{} {}:{} {} {}] ", labels_.name(packet.source), ports.source,
        labels_.name(packet.destination), ports.destination, packet.ttl,
        next_hop == NodeId::broadcast ? "0" : labels_.name(next_hop));
  }

  template <class... Values>
  void add(fmt::format_string<const Values&...> format, const Values&... values) {
    fmt::format_to(std::back_inserter(line_), format, values...);
  }

  void end_line() {
    line_.push_back('\n');
    file_.write({line_.data(), line_.size()});
    line_.clear();
  }

  const TraceSubject& subject_;
  const Labels& labels_;
  bool with_mac_lines_;
  TraceFile& file_;
  PacketNumbers numbers_;
  Reception latest_;
  fmt::memory_buffer line_;
};

}  // namespace

std::unique_ptr<Tap> ns2_trace_writer(const TraceSubject& subject, bool with_mac_lines,
                                      TraceFile& file) {
  return std::make_unique<Ns2Trace>(subject, with_mac_lines, file);
}

// As in "s 1.000000000 _".
bool is_ns2_trace(std::string_view beginning) {
  const std::size_t after_time = beginning.find_first_not_of("0123456789.", 2);
  return beginning.find_first_of("srfD") == 0 && after_time != std::string_view::npos &&
         after_time > 2 && beginning.substr(after_time).starts_with(" _");
}

}  // namespace tps
