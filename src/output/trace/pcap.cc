#include "tps/output/trace/pcap.h"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>

namespace tps {

namespace {

constexpr std::uint64_t kLocalAddresses = 0x02'00'00'00'00'00;  // this one names the network

Bytes file_header() {
  constexpr std::uint32_t kMagicOfNanoseconds = 0xa1b23c4d;
  constexpr std::uint32_t kLongestFrame = 1 << 17;
  constexpr std::uint32_t kLinkTypeIeee80211 = 105;
  WireBytes header;
  header.little_endian(kMagicOfNanoseconds, 4);
  header.little_endian(2, 2).little_endian(4, 2);  // version 2.4
  header.little_endian(0, 8).little_endian(kLongestFrame, 4).little_endian(kLinkTypeIeee80211, 4);
  return header.bytes();
}

std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::uint8_t frame_control(FrameType type) {
  switch (type) {
    case FrameType::rts:
    case FrameType::futile_rts:
      return 0xb4;
    case FrameType::cts:
      return 0xc4;
    case FrameType::ack:
      return 0xd4;
    default:
      return 0x08;
  }
}

// RFC 1071.
void fill_in_checksum(Bytes& ip_header) {
  constexpr std::size_t kChecksumAt = 10;
  std::uint32_t sum = 0;
  for (std::size_t at = 0; at < ip_header.size(); at += 2) {
    sum += (ip_header[at] << 8) | ip_header[at + 1];
  }
  while (sum > 0xffff) {
    sum = (sum & 0xffff) + (sum >> 16);
  }
  ip_header[kChecksumAt] = static_cast<std::uint8_t>(~sum >> 8);
  ip_header[kChecksumAt + 1] = static_cast<std::uint8_t>(~sum);
}

class Pcap final : public Tap {
 public:
  Pcap(const TraceSubject& subject, TraceFile& file)
      : subject_(subject), labels_(subject.labels), file_(file) {
    file_.write(as_text(file_header()));
  }

  void on_frame_sent(Spot at, const Frame& frame) override {
    if (!subject_.includes(at.node) && !subject_.includes(frame.receiver)) {
      return;
    }
    constexpr Time kSecond = std::chrono::seconds(1);
    const Bytes bytes = bytes_of(frame, at.node);
    WireBytes record;
    record.little_endian(at.time / kSecond, 4).little_endian((at.time % kSecond).count(), 4);
    record.little_endian(bytes.size(), 4).little_endian(bytes.size(), 4).append(bytes);
    file_.write(as_text(record.bytes()));
  }

 private:
  std::uint64_t mac_address(NodeId node) const {
    return node == NodeId::broadcast ? ~std::uint64_t{0}
                                     : kLocalAddresses + labels_.number(node) + 1;
  }

  Bytes bytes_of(const Frame& frame, NodeId sender) const {
    constexpr std::int64_t kLongestDuration = 0x7fff;
    constexpr std::uint64_t kSnapHeader = 0xaa'aa'03'00'00'00;
    WireBytes wire;
    wire.octet(frame_control(frame.type)).octet(0);
    wire.little_endian(std::min(frame.duration / std::chrono::microseconds(1), kLongestDuration),
                       2);
    wire.big_endian(mac_address(frame.receiver), 6);
    if (frame.type != FrameType::cts && frame.type != FrameType::ack) {
      wire.big_endian(mac_address(sender), 6);
    }
    if (frame.carries_packet()) {
      const Packet& packet = frame.packet;
      wire.big_endian(kLocalAddresses, 6).little_endian(frame.sequence << 4, 2);
      wire.big_endian(kSnapHeader, 6).short_word(ether_type_of(packet));
      if (packet.is_data() || packet.kind == PacketKind::routing) {
        add_datagram(packet, wire);
      } else {
        add_arp(packet, wire);
      }
    }
    return std::move(wire.bytes());
  }

  void add_arp(const Packet& packet, WireBytes& wire) const {
    constexpr std::uint64_t kIpOverEthernet = 0x0001'0800'06'04;
    const bool asks = packet.kind == PacketKind::arp_request;
    wire.big_endian(kIpOverEthernet, 6).short_word(asks ? 1 : 2);
    wire.big_endian(mac_address(packet.source), 6).word(labels_.ip_address(packet.source));
    wire.big_endian(asks ? 0 : mac_address(packet.destination), 6)
        .word(labels_.ip_address(packet.destination));
  }

  void add_datagram(const Packet& packet, WireBytes& wire) const {
    constexpr std::uint16_t kFirstDynamicPort = 49152;
    constexpr std::uint16_t kDiscardPort = 9;
    constexpr std::size_t kUdpHeader = 8;
    constexpr std::uint8_t kUdp = 17;
    WireBytes body;
    WireBytes ports;
    if (packet.is_data()) {
      body.bytes().resize((packet.size - kIpHeader).value);
      ports.short_word(kFirstDynamicPort | labels_.ports(packet.id.flow).source)
          .short_word(kDiscardPort);
    } else {
      subject_.messages->write(packet, labels_, body);
      ports.short_word(subject_.messages->udp_port()).short_word(subject_.messages->udp_port());
    }
    body.bytes().resize(std::min<std::size_t>(body.bytes().size(), kLargestPayload.value));
    const std::size_t udp_length = kUdpHeader + body.bytes().size();

    WireBytes ip;
    ip.octet(0x45).octet(0).short_word(kIpHeader.value + udp_length);
    ip.short_word(packet.id.sequence).short_word(0).octet(packet.ttl).octet(kUdp).short_word(0);
    ip.word(labels_.ip_address(packet.source)).word(labels_.ip_address(packet.destination));
    fill_in_checksum(ip.bytes());
    wire.append(ip.bytes())
        .append(ports.bytes())
        .short_word(udp_length)
        .short_word(0)
        .append(body.bytes());
  }

  const TraceSubject& subject_;
  const Labels& labels_;
  TraceFile& file_;
};

}  // namespace

std::unique_ptr<Tap> pcap_writer(const TraceSubject& subject, TraceFile& file) {
  return std::make_unique<Pcap>(subject, file);
}

bool is_own_pcap(std::string_view beginning) {
  return beginning.starts_with(as_text(file_header()));
}

}  // namespace tps
