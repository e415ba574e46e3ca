#include "tps/kernel/stage_store.h"

namespace tps {

// Raise this whenever the same inputs would give another result or another state; docs/store.md has
// the steps. It is alone in this file so that the tests can link the tools with another.
const int kModelVersion = 1;

}  // namespace tps
