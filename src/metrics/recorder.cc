#include "tps/metrics/recorder.h"

#include <algorithm>
#include <utility>

namespace tps {
namespace {

Activity activity_of(const Tally& tally) {
  return {tally.sent, tally.delivered, tally.routing_packets, tally.routing_bytes,
          tally.frames_sent};
}

}  // namespace

Tally Stretch::all_fates() const {
  Tally all = tally;
  for (const Fate& fate : inherited) {
    all.add(fate);
  }
  return all;
}

void Recorder::on_send(NodeId node, PacketId packet, Octets payload) {
  ++stretch_.tally.sent;
  live_[packet] = {payload};
  note({clock_.now(), RecordKind::send, node, packet.hash(), payload.value});
}

void Recorder::on_drop(NodeId node, PacketId packet, DropReason reason) {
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

void Recorder::on_delivery(NodeId node, PacketId packet, std::uint32_t hops) {
  const auto live = find(packet);
  if (std::exchange(live->second.delivered, true)) {
    ++stretch_.tally.duplicates;
    note({clock_.now(), RecordKind::duplicate, node, packet.hash(), hops});
  } else {
    settle(node, live, RecordKind::delivery, hops);
  }
  end_copy(live);
}

Recorder::LivePackets::iterator Recorder::find(PacketId packet) {
  const auto live = live_.find(packet);
  if (live == live_.end()) {
    throw std::logic_error("a packet outlived its last copy");
  }
  return live;
}

void Recorder::end_copy(LivePackets::iterator packet) {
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

void Recorder::settle(NodeId node, LivePackets::iterator packet, RecordKind kind,
                      std::uint32_t detail) {
  const auto& [id, live] = *packet;
  const Fate fate{id, {clock_.now(), kind, node, id.hash(), detail}, live.payload};
  if (watcher_) {
    watcher_(fate.record);
  }
  if (id.born < stretch_begin_) {
    stretch_.inherited.push_back(fate);
    outside_tally_.delivered += fate.delivered() ? 1 : 0;
  } else {
    stretch_.tally.add(fate);
  }
}

Activity Recorder::activity() const {
  return outside_tally_ + activity_of(stretch_.tally);
}

Stretch Recorder::take_stretch() {
  outside_tally_ = activity();
  for (const auto& [id, live] : live_) {
    if (!live.delivered) {
      (id.born < stretch_begin_ ? stretch_.still_open : stretch_.opened).push_back(id);
    }
  }
  std::ranges::sort(stretch_.opened);
  std::ranges::sort(stretch_.still_open);
  stretch_begin_ = clock_.now();
  return std::exchange(stretch_, {});
}

void Recorder::transfer(StateArchive& archive) {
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
