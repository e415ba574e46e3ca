#include "tps/output/trace/labels.h"

#include <fmt/core.h>

#include <charconv>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tps {

namespace {

std::string as_one_field(std::string_view name) {
  constexpr std::string_view kSeparators = "%:[]()\x7f";
  std::string field;
  for (const char letter : name) {
    const auto code = static_cast<unsigned char>(letter);
    const bool separates = code <= ' ' || kSeparators.find(letter) != std::string_view::npos;
    field += separates ? fmt::format("%{:02X}", code) : std::string(1, letter);
  }
  return field;
}

std::optional<std::uint32_t> as_host_number(const std::string& name) {
  constexpr std::uint32_t kHostsInNetwork = (1 << 24) - 2;
  std::uint32_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return std::to_string(number) == name && number < kHostsInNetwork ? std::optional(number)
                                                                    : std::nullopt;
}

}  // namespace

Labels::Labels(const Workload& workload) {
  const Movement& movement = workload.movement;
  for (std::uint32_t node = 0; node < movement.node_count(); ++node) {
    names_.push_back(as_one_field(movement.name(node_at(node))));
    if (const std::optional<std::uint32_t> own = as_host_number(names_.back())) {
      numbers_.push_back(*own);
    }
  }
  if (numbers_.size() < names_.size()) {
    numbers_.resize(names_.size());
    std::iota(numbers_.begin(), numbers_.end(), 0);
  }
  std::vector<std::uint32_t> agents(names_.size());
  for (const Flow& flow : workload.flows) {
    ports_[flow.id] = {agents[index(flow.from)]++, agents[index(flow.to)]++};
  }
}

// A history of other traffic can leave packets of unknown flows.
Labels::Ports Labels::ports(ComponentId flow) const {
  const auto found = ports_.find(flow);
  return found == ports_.end() ? Ports() : found->second;
}

}  // namespace tps
