#pragma once

#include <map>

#include "tps/scenario/flow.h"
#include "tps/scenario/text_file.h"

namespace tps {

struct Ns2Traffic {
  std::vector<Flow> flows;  // without ids
  std::map<NodeId, std::vector<PresenceSwitch>> switches;
};

// Reads CBR flows over UDP between the nodes of `movement`. Throws InputError.
Ns2Traffic read_ns2_traffic(const NamedFile& file, const Movement& movement, const Warn& warn);

}  // namespace tps
