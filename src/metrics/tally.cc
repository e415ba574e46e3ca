#include "tps/metrics/tally.h"

#include <numeric>

namespace tps {

void Tally::add(const Fate& fate) {
  fingerprint += fate.record.hash();
  if (!fate.delivered()) {
    ++drops.at(fate.record.detail);
    return;
  }
  constexpr Time kSecond = std::chrono::seconds(1);
  const Time delay = fate.record.time - fate.packet.born;
  ++delivered;
  delivered_bytes += fate.payload.value;
  hops += fate.record.detail;
  delay_whole_seconds += delay / kSecond;
  delay_nanoseconds += (delay % kSecond).count();
  delays.add(delay);
}

Tally& Tally::operator+=(const Tally& other) {
  sent += other.sent;
  delivered += other.delivered;
  duplicates += other.duplicates;
  for (std::size_t reason = 0; reason < drops.size(); ++reason) {
    drops[reason] += other.drops[reason];
  }
  delivered_bytes += other.delivered_bytes;
  hops += other.hops;
  delay_whole_seconds += other.delay_whole_seconds;
  delay_nanoseconds += other.delay_nanoseconds;
  delays += other.delays;
  routing_packets += other.routing_packets;
  routing_bytes += other.routing_bytes;
  frames_sent += other.frames_sent;
  fingerprint += other.fingerprint;
  return *this;
}

std::uint64_t Tally::dropped() const {
  return std::accumulate(drops.begin(), drops.end(), std::uint64_t{0});
}

}  // namespace tps
