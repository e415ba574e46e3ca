#pragma once

// The one public header: all that a routing protocol needs. The manual's page on protocols lists
// the names that later versions keep. Do not include the headers below yourself, as they may move.

#include "tps/kernel/parameters.h"
#include "tps/kernel/random.h"
#include "tps/routing/protocol.h"
#include "tps/routing/registry.h"
