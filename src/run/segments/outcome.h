#pragma once

#include "tps/metrics/recorder.h"
#include "tps/run/segments/sample_pair.h"
#include "tps/run/workers/resources.h"

namespace tps {

// What running one segment gave.
struct Outcome {
  Stretch stretch;
  std::vector<Activity> ticks;  // none for a serial run
  // From running on past the segment's end.
  std::vector<Fate> run_out;
  std::vector<Activity> overlap;
  // Of a run with stand-ins: with them first, and in detail second.
  SamplePairs detail_samples;

  bool used_stand_in = false;
  // As they were when it was computed, by whichever runs did that.
  std::uint64_t events = 0;
  Cost cpu{};
};

Bytes encode(const Outcome& outcome);
// Throws DamagedData.
Outcome decode_outcome(const Bytes& bytes);

}  // namespace tps
