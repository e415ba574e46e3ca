#pragma once

#include <functional>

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

// Keeps the statistics of a simulation. They are not state.
class Recorder {
 public:
  explicit Recorder(Time start) : stretch_begin_(start) {}

  void note_send(NodeId node, PacketId packet, Octets payload) {
    ++stretch_.tally.sent;
    note({packet.born, RecordKind::send, node, packet.hash(), payload.value});
  }

  void note_frame(Time time, NodeId sender, NodeId receiver, std::uint8_t type, Octets size) {
    ++stretch_.tally.frames_sent;
    note({time, RecordKind::frame, sender, (std::uint64_t{type} << 32) | index(receiver),
          size.value});
  }

  void note_routing_packet(Octets size) {
    ++stretch_.tally.routing_packets;
    stretch_.tally.routing_bytes += size.value;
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
  // Shows every later record to `watcher`, not always in the order of their times.
  void watch(std::function<void(const Record&)> watcher) { watcher_ = std::move(watcher); }

 protected:
  ~Recorder() = default;

 private:
  virtual std::vector<PacketId> packets_without_fate() const = 0;
  virtual Time stretch_end() const = 0;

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
