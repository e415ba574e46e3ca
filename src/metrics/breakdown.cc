#include "tps/metrics/breakdown.h"

#include "tps/metrics/combine.h"

namespace tps {
namespace {

template <class Apply>
void combine(Breakdown& breakdown, const Breakdown& other, Apply apply) {
  for (const auto& [id, part] : other.flows) {
    FlowTally& flow = breakdown.flows[id];
    for (const auto count : {&FlowTally::sent, &FlowTally::delivered, &FlowTally::delivered_bytes,
                             &FlowTally::hops, &FlowTally::delay_nanoseconds}) {
      apply(flow.*count, part.*count);
    }
    apply(flow.delays, part.delays);
    apply(flow.drops, part.drops);
  }
  for (std::size_t number = 0; number < other.stations.size(); ++number) {
    StationTally& station = breakdown.stations.at(number);
    for (const auto count : {&StationTally::frames_sent, &StationTally::frame_bytes,
                             &StationTally::routing_packets, &StationTally::routing_bytes}) {
      apply(station.*count, other.stations[number].*count);
    }
    apply(station.drops, other.stations[number].drops);
  }
  apply(breakdown.timeline, other.timeline);
}

}  // namespace

void Breakdown::add(const Fate& fate) {
  FlowTally& flow = flows[fate.packet.flow];
  IntervalTally& interval = timeline.at(fate.packet.born);
  if (!fate.delivered()) {
    ++flow.drops.at(fate.record.detail);
    ++interval.dropped;
    if (fate.station < stations.size()) {  // a drop at a seam happens nowhere
      ++stations[fate.station].drops[fate.record.detail];
    }
    return;
  }
  const Time delay = fate.record.time - fate.packet.born;
  ++flow.delivered;
  flow.delivered_bytes += fate.payload.value;
  flow.hops += fate.record.detail;
  flow.delay_nanoseconds += delay.count();
  flow.delays.add(delay);
  ++interval.delivered;
  interval.delivered_bytes += fate.payload.value;
  interval.delay_nanoseconds += delay.count();
}

Breakdown& Breakdown::operator+=(const Breakdown& other) {
  combine(*this, other, AddTo());
  return *this;
}

Breakdown& Breakdown::operator-=(const Breakdown& other) {
  combine(*this, other, TakeFrom());
  std::erase_if(flows, [](const auto& flow) { return flow.second == FlowTally(); });
  return *this;
}

Breakdown Breakdown::blank() const {
  return {stations.size(), timeline.width() * std::ssize(timeline.intervals())};
}

}  // namespace tps
