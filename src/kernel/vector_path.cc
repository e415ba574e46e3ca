#include "tps/kernel/vector_path.h"

#include <hwy/targets.h>

namespace tps {

std::string widest_instruction_set() {
  return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
}

}  // namespace tps
