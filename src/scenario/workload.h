#pragma once

#include <functional>

#include "tps/kernel/parameters.h"
#include "tps/kernel/stage_store.h"
#include "tps/scenario/flow.h"
#include "tps/scenario/trace.h"

namespace tps {

// What a network is put through: how its nodes move and what they send, for how long.
struct Workload {
  Time duration{};
  Movement movement;
  std::vector<Flow> flows;
  std::vector<Origin> flow_origins;  // by flow
  Seed traffic_seed{};
  std::optional<TraceNotes> trace;  // if the movement is from a file
  std::string traffic_format;       // for people; empty without a traffic file
};

// Declares `duration`, [mobility], [traffic] and [[flow]]. The result reads or generates what they
// name; it is called later, so that a misspelt key is reported before what it caused.
// A wired network gives its `hosts`, and then has no [mobility]. Both steps throw InputError.
std::function<Workload()> declare_workload(Parameters& parameters, Seed seed, const Warn& warn,
                                           const StageStore& store,
                                           const std::optional<Movement>& hosts);

}  // namespace tps
