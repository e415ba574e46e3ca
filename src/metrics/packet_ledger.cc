#include "tps/metrics/packet_ledger.h"

#include <algorithm>
#include <utility>

namespace tps {

void PacketLedger::on_send(NodeId node, PacketId packet, Octets payload) {
  live_[packet] = {payload};
  note_send(node, packet, payload);
}

void PacketLedger::on_drop(NodeId node, PacketId packet, DropReason reason) {
  const auto live = find(packet);
  LivePacket& state = live->second;
  // Of drops at one instant the highest node's counts, in whatever order they come.
  if (std::pair(clock_.now(), node) >= std::pair(state.dropped_at, state.dropped_by)) {
    state.dropped_at = clock_.now();
    state.dropped_by = node;
    state.drop_reason = reason;
  }
  end_copy(live);
}

void PacketLedger::on_delivery(NodeId node, PacketId packet, std::uint32_t hops) {
  const auto live = find(packet);
  if (std::exchange(live->second.delivered, true)) {
    note_duplicate({clock_.now(), RecordKind::duplicate, node, packet.hash(), hops});
  } else {
    settle(node, live, RecordKind::delivery, hops);
  }
  end_copy(live);
}

PacketLedger::LivePackets::iterator PacketLedger::find(PacketId packet) {
  const auto live = live_.find(packet);
  if (live == live_.end()) {
    throw std::logic_error("a packet outlived its last copy");
  }
  return live;
}

void PacketLedger::end_copy(LivePackets::iterator packet) {
  LivePacket& state = packet->second;
  if (--state.copies > 0) {
    return;
  }
  if (!state.delivered) {
    settle(state.dropped_by, packet, RecordKind::drop,
           static_cast<std::uint32_t>(state.drop_reason));
  }
  live_.erase(packet);
}

void PacketLedger::settle(NodeId node, LivePackets::iterator packet, RecordKind kind,
                          std::uint32_t detail) {
  const auto& [id, live] = *packet;
  note_fate({id, {clock_.now(), kind, node, id.hash(), detail}, live.payload, index(node)});
}

std::vector<PacketId> PacketLedger::packets_without_fate() const {
  std::vector<PacketId> ids;
  for (const auto& [id, live] : live_) {
    if (!live.delivered) {
      ids.push_back(id);
    }
  }
  return ids;
}

void PacketLedger::transfer(StateArchive& archive) {
  struct Row {
    PacketId id;
    LivePacket live;

    void transfer(StateArchive& row_archive) { row_archive(id, live); }
  };
  std::vector<Row> rows;
  for (const auto& [id, live] : live_) {
    rows.push_back({id, live});
  }
  std::ranges::sort(rows, {}, &Row::id);
  archive(rows);
  for (const Row& row : rows) {
    live_[row.id] = row.live;
  }
}

}  // namespace tps
