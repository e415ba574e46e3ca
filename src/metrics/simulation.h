#pragma once

#include "tps/kernel/snapshot.h"
#include "tps/kernel/witness.h"
#include "tps/metrics/recorder.h"

namespace tps {

// One running network, wired or wireless. It shares nothing that changes with any other.
class Simulation {
 public:
  virtual ~Simulation() = default;

  virtual Time now() const = 0;
  virtual void run_until(Time end) = 0;
  // For one that starts late, before it runs: takes on what it would have learnt for good by then.
  virtual void assume_a_past() {}
  // No flow sends again. This is not state: a snapshot does not keep it.
  virtual void silence_flows() = 0;
  virtual Snapshot snapshot() = 0;
  virtual Recorder& recorder() = 0;
  virtual Testimony& testimony() = 0;

  // These three are since it was made. Work is in proportion to the time that a detailed run takes.
  virtual std::uint64_t events_executed() const = 0;
  virtual std::uint64_t work() const = 0;
  virtual bool used_stand_in() const = 0;
};

}  // namespace tps
