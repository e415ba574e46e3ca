#pragma once

#include "tps/run/context.h"
#include "tps/run/reuse/reuse.h"
#include "tps/run/scenario.h"
#include "tps/run/segments/outcome.h"

namespace tps {

// Whether a run is made queue by queue, with a journal. That takes a store, and a serial run of a
// feed-forward wired network without stand-ins whose journal is not too large.
bool keeps_journal(const Scenario& scenario, const RunContext& context);

// Updates the stored pages where that pays, and simulates and records the rest.
Outcome run_with_journal(const Scenario& scenario, const RunContext& context, ProgressMeter& meter,
                         Reuse& reuse);

// A guess at the share of the events that it would reuse.
double likely_share_from_journals(const Scenario& scenario, const RunContext& context);

}  // namespace tps
