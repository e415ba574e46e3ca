#pragma once

#include <set>

#include "tps/metrics/recorder.h"
#include "tps/metrics/totals.h"

namespace tps {

// Joins the stretches of a run, in order, so that every packet has exactly one fate. Where each
// stretch went on from the very state in which the one before ended, the result is the serial
// tally.
class Stitcher {
 public:
  explicit Stitcher(Breakdown blank) : total_{.breakdown = std::move(blank)} {}

  void append(const Stretch& stretch);
  // Fates that the worker of the last stretch saw by running on past its end. They count before
  // whatever a later stretch, which began from another state, says of the same packets.
  void settle(std::span<const Fate> fates);

  // A packet that has no fate, and is not alive in the last stretch, is dropped at a seam.
  Totals total() const;

 private:
  Totals total_;
  std::set<PacketId> unsettled_;
  std::vector<PacketId> alive_;
};

}  // namespace tps
