#pragma once

#include "tps/wired/update/blueprint.h"

namespace tps::wired {

// A guess at the share of a run's events that a journal of `recorded` would save. It is 1 for equal
// blueprints, and 0 if the journal cannot serve at all.
double likely_share_kept(const Blueprint& own, const Blueprint& recorded, Time duration);

}  // namespace tps::wired
