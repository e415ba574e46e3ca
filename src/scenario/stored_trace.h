#pragma once

#include "tps/kernel/stage_store.h"
#include "tps/scenario/trace.h"

namespace tps {

// How to make a trace. It may be called again at any time, from any thread, and must give the same.
struct TraceRecipe {
  std::function<TraceNotes(const Warn&, const SpanSink&)> make;
  std::vector<std::string> files;  // each warning starts with one of these names
};

// Its spans stay in memory, compressed.
Trace trace_in_memory(const TraceRecipe& recipe, const Warn& warn);

// Takes the trace from the store, or makes it there, and loads each span when it is needed. If the
// store fails, now or later, the trace is made in memory.
Trace stored_trace(const TraceRecipe& recipe, const Digest& inputs, const StageStore& store,
                   const Warn& warn);

}  // namespace tps
