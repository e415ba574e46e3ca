#pragma once

namespace tps {

// Which form of the inner loops runs. Both give identical results.
enum class VectorPath : bool { scalar, widest };

}  // namespace tps
