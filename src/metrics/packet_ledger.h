#pragma once

#include <unordered_map>

#include "tps/kernel/component.h"
#include "tps/kernel/scheduler.h"
#include "tps/metrics/recorder.h"

namespace tps {

// Gives every data packet one fate where a lost ACK can leave two copies of it alive. It is
// delivered when the first arrives, and dropped when the last dies undelivered. The count of copies
// is state.
class PacketLedger final : public Recorder, public Component {
 public:
  PacketLedger(const Scheduler& clock, Breakdown blank)
      : Recorder(clock.now(), std::move(blank)), clock_(clock) {}

  // A packet is born, as one copy.
  void on_send(NodeId node, PacketId packet, Octets payload);
  // A receiver took a copy, while the sender keeps its own until it is acknowledged.
  void on_copy(PacketId packet) { ++live_.at(packet).copies; }
  // These three each end one copy.
  void on_acknowledged(PacketId packet) { end_copy(find(packet)); }
  void on_drop(NodeId node, PacketId packet, DropReason reason);
  void on_delivery(NodeId node, PacketId packet, std::uint32_t hops);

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

  std::vector<PacketId> packets_without_fate() const override;
  Time stretch_end() const override { return clock_.now(); }
  LivePackets::iterator find(PacketId packet);
  void end_copy(LivePackets::iterator packet);
  void settle(NodeId node, LivePackets::iterator packet, RecordKind kind, std::uint32_t detail);

  const Scheduler& clock_;
  LivePackets live_;
};

}  // namespace tps
