#include "tps/kernel/state_archive.h"

namespace tps {

void StateArchive::raw(void* data, std::size_t size) {
  if (size == 0) {
    return;
  }
  if (loading()) {
    require_input(size);
    std::memcpy(data, input_.data(), size);
    input_ = input_.subspan(size);
  } else {
    const auto* first = static_cast<const std::uint8_t*>(data);
    output_->insert(output_->end(), first, first + size);
  }
}

void StateArchive::require_input(std::size_t size) const {
  if (size > input_.size()) {
    throw DamagedData("a component's state ends early");
  }
}

}  // namespace tps
