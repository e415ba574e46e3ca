#pragma once

#include <functional>

#include "tps/metrics/activity.h"
#include "tps/metrics/breakdown.h"
#include "tps/metrics/tally.h"

namespace tps {

// What happened during one stretch of a simulation.
struct Stretch {
  Tally tally;                  // without the fates listed below
  Breakdown breakdown;          // the same
  std::vector<Fate> inherited;  // of packets that were born before the stretch
  // Packets without a fate at its end, in ascending order: those born in it, and older ones.
  std::vector<PacketId> opened;
  std::vector<PacketId> still_open;

  // The tally with the inherited fates.
  Tally all_fates() const;
};

// Keeps the statistics of a simulation. They are not state.
class Recorder {
 public:
  Recorder(Time start, Breakdown blank)
      : stretch_begin_(start), stretch_{.breakdown = std::move(blank)} {}

  void note_send(NodeId node, PacketId packet, Octets payload) {
    ++stretch_.tally.sent;
    ++stretch_.breakdown.flows[packet.flow].sent;
    ++stretch_.breakdown.timeline.at(packet.born).sent;
    note({packet.born, RecordKind::send, node, packet.hash(), payload.value});
  }

  void note_frame(Time time, std::uint32_t station, NodeId sender, NodeId receiver,
                  std::uint8_t type, Octets size) {
    ++stretch_.tally.frames_sent;
    ++stretch_.breakdown.stations[station].frames_sent;
    stretch_.breakdown.stations[station].frame_bytes += size.value;
    ++stretch_.breakdown.timeline.at(time).frames_sent;
    note({time, RecordKind::frame, sender, (std::uint64_t{type} << 32) | index(receiver),
          size.value});
  }

  void note_routing_packet(Time time, NodeId node, Octets size) {
    const auto count_in = [size](auto& counts) {
      ++counts.routing_packets;
      counts.routing_bytes += size.value;
    };
    count_in(stretch_.tally);
    count_in(stretch_.breakdown.stations[index(node)]);
    count_in(stretch_.breakdown.timeline.at(time));
  }

  void note_duplicate(const Record& record) {
    ++stretch_.tally.duplicates;
    note(record);
  }

  // Once for each packet.
  void note_fate(const Fate& fate);

  // Since this recorder was made.
  Activity activity() const;
  const Stretch& current_stretch() const { return stretch_; }
  // Ends the current stretch and begins the next.
  Stretch take_stretch();
  // What take_stretch() would give, without ending the stretch.
  Stretch stretch_so_far() const;
  // For a simulation that was just loaded: goes on with the stretch that began at `begin`.
  void go_on_with(Stretch stretch, Time begin);

  // Shows every later record to `watcher`, not always in the order of their times.
  void watch(std::function<void(const Record&)> watcher) { watcher_ = std::move(watcher); }

 protected:
  ~Recorder() = default;

 private:
  virtual std::vector<PacketId> packets_without_fate() const = 0;
  virtual Time stretch_end() const = 0;

  Stretch with_open_packets(Stretch stretch) const;
  void note(const Record& record) {
    stretch_.tally.fingerprint += record.hash();
    if (watcher_) [[unlikely]] {
      watcher_(record);
    }
  }

  Time stretch_begin_;
  Stretch stretch_;
  Activity outside_tally_;  // of earlier stretches, and of inherited packets
  std::function<void(const Record&)> watcher_;
};

}  // namespace tps
