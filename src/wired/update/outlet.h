#pragma once

#include <span>
#include <vector>
#include "tps/metrics/recorder.h"
#include "tps/metrics/totals.h"
#include "tps/wired/update/inboxes.h"

namespace tps::wired {

// Where the packets of one side go on to, and where their records are counted.
class Outlet final : private Recorder {
 public:
  Outlet(const Flowchart& chart, std::span<const Backlog::Packet> packets, Time duration)
      : Recorder(Time{}, Breakdown(chart.stages().size(), duration)),
        inboxes(chart, packets),
        lanes_(chart.lanes().data()) {}

  // Each is one event: a send, or the end of a hop.
  void note_arrivals(std::span<const Arrival> arrivals);

  // `far_end` is what the queue answered.
  void pass_on(const Arrival& arrival, Time far_end) {
    if (far_end == kNever) [[unlikely]] {
      settle(arrival, RecordKind::drop, static_cast<std::uint32_t>(DropReason::queue_full));
    } else {
      inboxes.add({far_end, lanes_[arrival.lane].next, arrival.sequence, arrival.born});
    }
  }

  std::uint64_t events() const { return events_; }
  // Since the last call. Its stations are the flowchart's stages.
  Totals take_totals();

  Inboxes inboxes;

 private:
  void settle(const Arrival& arrival, RecordKind kind, std::uint32_t detail);
  std::vector<PacketId> packets_without_fate() const override { return {}; }
  Time stretch_end() const override { return {}; }  // so no packet counts as inherited

  const Flowchart::Lane* lanes_;
  std::uint64_t events_ = 0;
};

}  // namespace tps::wired
