#pragma once

#include <functional>
#include <map>

#include "tps/kernel/parameters.h"
#include "tps/routing/protocol.h"

namespace tps {

// Protocols by name. Each function declares the keys of the table of that name, such as [dsdv].
using ProtocolRegistry =
    std::map<std::string, std::function<std::unique_ptr<ProtocolFactory>(Parameters&)>>;

// One protocol for each folder beside this file, and those given to tps_add_tools(). The build
// writes this function.
ProtocolRegistry built_in_protocols();

}  // namespace tps
