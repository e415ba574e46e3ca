#pragma once

#include <functional>
#include <unordered_map>

#include "tps/kernel/component.h"
#include "tps/kernel/scheduler.h"
#include "tps/metrics/activity.h"
#include "tps/metrics/tally.h"

namespace tps {

// What happened during one stretch of a simulation.
struct Stretch {
  Tally tally;                  // without the fates listed below
  std::vector<Fate> inherited;  // of packets that were born before the stretch
  // Packets without a fate at its end, in ascending order: those born in it, and older ones.
  std::vector<PacketId> opened;
  std::vector<PacketId> still_open;

  // The tally with the inherited fates.
  Tally all_fates() const;
};

// Watches a simulation, and gives every data packet one fate. A lost ACK can leave two copies of a
// packet alive: it is delivered when the first arrives, and dropped when the last dies undelivered.
// The count of live copies is state; the statistics are not.
class Recorder : public Component {
 public:
  explicit Recorder(const Scheduler& clock) : clock_(clock), stretch_begin_(clock.now()) {}

  // A packet is born, as one copy.
  void on_send(NodeId node, PacketId packet, Octets payload);
  // A receiver took a copy, while the sender keeps its own until it is acknowledged.
  void on_copy(PacketId packet) { ++live_.at(packet).copies; }
  // These three each end one copy.
  void on_acknowledged(PacketId packet) { end_copy(find(packet)); }
  void on_drop(NodeId node, PacketId packet, DropReason reason);
  void on_delivery(NodeId node, PacketId packet, std::uint32_t hops);

  void on_routing_packet(Octets size) {
    ++stretch_.tally.routing_packets;
    stretch_.tally.routing_bytes += size.value;
  }

  void on_frame(NodeId sender, NodeId receiver, std::uint8_t type, Octets size) {
    ++stretch_.tally.frames_sent;
    const std::uint64_t subject = (std::uint64_t{type} << 32) | index(receiver);
    note({clock_.now(), RecordKind::frame, sender, subject, size.value});
  }

  // Since this recorder was made.
  Activity activity() const;
  const Stretch& current_stretch() const { return stretch_; }
  // Ends the current stretch and begins the next.
  Stretch take_stretch();
  // Shows every later record to `watcher`.
  void watch(std::function<void(const Record&)> watcher) { watcher_ = std::move(watcher); }

  void transfer(StateArchive& archive) override;

 private:
  struct LivePacket {
    Octets payload;
    // The latest drop of a copy. An ACK names no sender, so a stray one can end the only copy.
    NodeId dropped_by = NodeId::none;
    Time dropped_at = Time::min();
    DropReason drop_reason = DropReason::link_failure;
    bool delivered = false;
    std::uint16_t copies = 1;

    void transfer(StateArchive& archive) {
      archive(payload, dropped_by, dropped_at, drop_reason, delivered, copies);
    }
  };

  struct PacketHash {
    std::size_t operator()(PacketId packet) const noexcept { return packet.hash(); }
  };

  using LivePackets = std::unordered_map<PacketId, LivePacket, PacketHash>;

  void note(const Record& record) {
    stretch_.tally.fingerprint += record.hash();
    if (watcher_) [[unlikely]] {
      watcher_(record);
    }
  }

  LivePackets::iterator find(PacketId packet);
  void end_copy(LivePackets::iterator packet);
  void settle(NodeId node, LivePackets::iterator packet, RecordKind kind, std::uint32_t detail);

  const Scheduler& clock_;
  LivePackets live_;
  Time stretch_begin_;
  Stretch stretch_;
  Activity outside_tally_;  // of earlier stretches, and of inherited packets
  std::function<void(const Record&)> watcher_;
};

}  // namespace tps
