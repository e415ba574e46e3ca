#pragma once

#include "tps/run/ticks.h"
#include "tps/run/workers/resources.h"

namespace tps {

// Says when a segment takes its checkpoints. They come closer towards its end, where a change
// leaves least to simulate, and are left out when they would cost too much of its time.
class CheckpointPace {
 public:
  // `first_cost` is a guess at what one takes.
  CheckpointPace(Tick begin, Tick end, Cost allowance, Cost first_cost)
      : begin_(begin), end_(end), allowance_(allowance), latest_cost_(first_cost) {}

  // At the end of the tick before `reached`.
  bool due(Tick reached) const;
  void note_taken(Cost cost);
  Cost spent() const { return spent_; }

 private:
  Tick begin_;
  Tick end_;
  Cost allowance_;
  Cost latest_cost_;
  Cost spent_{};
  Stopwatch life_;
  Cost last_taken_{};
};

}  // namespace tps
