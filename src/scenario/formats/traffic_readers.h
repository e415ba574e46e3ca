#pragma once

#include <map>

#include "tps/scenario/flow.h"
#include "tps/scenario/formats/options.h"
#include "tps/scenario/text_stream.h"
#include "tps/scenario/trace.h"

namespace tps {

struct Traffic {
  std::string format;       // for people
  std::vector<Flow> flows;  // without ids
  std::map<NodeId, std::vector<PresenceSwitch>> switches;
};

// Flows between the nodes of a movement. `text` is the opened file. Both throw InputError.
Traffic read_ns2_traffic(TextStream& text, const Movement& movement, const Warn& warn);
Traffic read_traffic_table(TextStream& text, const TableOptions& options, const Trace& trace,
                           const Warn& warn);

}  // namespace tps
