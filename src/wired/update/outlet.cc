#include "tps/wired/update/outlet.h"

namespace tps::wired {

void Outlet::note_arrivals(std::span<const Arrival> arrivals) {
  events_ += arrivals.size();
  for (const Arrival& arrival : arrivals) {
    const Flowchart::Lane& lane = lanes_[arrival.lane];
    if (lane.from_stage == Flowchart::kNone) {
      note_send(lane.at, {lane.flow, arrival.sequence, arrival.born}, lane.size);
    } else {
      note_frame(arrival.time, lane.from_stage, lane.from, lane.at, kWiredFrame, lane.size);
    }
    if (lane.next == Flowchart::kNone) {
      settle(arrival, RecordKind::delivery, lane.hop);
    }
  }
}

void Outlet::settle(const Arrival& arrival, RecordKind kind, std::uint32_t detail) {
  const Flowchart::Lane& lane = lanes_[arrival.lane];
  const PacketId id{lane.flow, arrival.sequence, arrival.born};
  note_fate({id, {arrival.time, kind, lane.at, id.hash(), detail}, lane.size, lane.stage});
}

Totals Outlet::take_totals() {
  Stretch stretch = take_stretch();
  return {std::move(stretch.tally), std::move(stretch.breakdown)};
}

}  // namespace tps::wired
