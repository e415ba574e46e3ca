#pragma once

#include "tps/metrics/activity.h"
#include "tps/metrics/histogram.h"
#include "tps/metrics/records.h"

namespace tps {

// The statistics of a stretch of time. All are integers, so stretches add up exactly.
struct Tally {
  std::uint64_t sent = 0;
  std::uint64_t delivered = 0;
  std::uint64_t duplicates = 0;
  DropCounts drops{};
  std::uint64_t delivered_bytes = 0;
  std::uint64_t hops = 0;
  // The sum of the delays, in two parts so that it cannot overflow.
  std::uint64_t delay_whole_seconds = 0;
  std::uint64_t delay_nanoseconds = 0;
  Histogram delays;
  std::uint64_t routing_packets = 0;
  std::uint64_t routing_bytes = 0;
  std::uint64_t frames_sent = 0;
  std::uint64_t fingerprint = 0;

  void add(const Fate& fate);
  Tally& operator+=(const Tally& other);
  // Takes out what was added.
  Tally& operator-=(const Tally& other);
  bool operator==(const Tally&) const = default;

  std::uint64_t dropped() const;
  std::uint64_t in_flight() const { return sent - delivered - dropped(); }
};

inline Activity activity_of(const Tally& tally) {
  return {tally.sent, tally.delivered, tally.routing_packets, tally.routing_bytes,
          tally.frames_sent};
}

}  // namespace tps
