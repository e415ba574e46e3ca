#pragma once

#include <string>

namespace tps {

// Which form of the inner loops runs. Both give identical results.
enum class VectorPath : bool { scalar, widest };

// The instruction set that VectorPath::widest uses on this processor, such as "AVX2".
std::string widest_instruction_set();

}  // namespace tps
