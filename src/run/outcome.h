#pragma once

#include "tps/metrics/recorder.h"
#include "tps/run/resources.h"
#include "tps/run/sample_pair.h"

namespace tps {

// What running one segment gave.
struct Outcome {
  Stretch stretch;
  std::vector<Activity> ticks;
  // From running on past the segment's end.
  std::vector<Fate> run_out;
  std::vector<Activity> overlap;
  // Of an abstract run: its own link first, and the DCF second.
  SamplePairs link_samples;

  std::uint64_t events = 0;
  Cost cpu{};
};

Bytes encode(const Outcome& outcome);
// Throws DamagedData.
Outcome decode_outcome(const Bytes& bytes);

}  // namespace tps
