#pragma once

#include <atomic>

namespace tps {

// From now on, the first SIGINT or SIGTERM only sets the flag, so that work can be saved. A second
// one ends the process.
const std::atomic<bool>& defer_interruptions();

// If one came, ends the process by that signal, which is how a shell learns to stop its script.
void end_if_interrupted();

}  // namespace tps
