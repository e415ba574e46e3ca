#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "tps/metrics/simulation.h"
#include "tps/run/context.h"
#include "tps/run/history/history.h"
#include "tps/run/neighborhoods.h"
#include "tps/run/scenario.h"

namespace tps {

// A run to repeat: its scenario, and the number of rounds that it took.
struct Rerun {
  Scenario scenario;
  std::uint32_t rounds = 1;
};

// Plays a run again as it was planned, segment after segment, without warm-ups or run-outs showing.
class Replay {
 public:
  using Watch = std::function<void(Simulation&)>;

  // `watch` is given each simulation just before the first of it that is played. The context must
  // outlive the replay.
  Replay(const Rerun& run, const RunContext& context, Watch watch);

  // Only as the first call. Gets there unwatched, from the nearest stored state, and returns the
  // time of that.
  Time skip_to(Time time);

  void play_until(Time end);

 private:
  Time cut_time(std::size_t cut) const { return time_of(history_.cuts[cut], scenario_.duration()); }
  std::size_t origin_of(std::size_t segment) const;
  Time open(std::size_t segment, Time time);

  Scenario scenario_;
  std::uint32_t rounds_;
  const RunContext& context_;
  Watch watch_;
  Neighborhoods neighborhoods_;
  History history_;
  std::size_t next_segment_ = 0;
  std::unique_ptr<Simulation> network_;
};

}  // namespace tps
