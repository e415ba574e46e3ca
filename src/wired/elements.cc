#include "tps/wired/elements.h"

#include <algorithm>

namespace tps::wired {

std::optional<Kind> kind_named(std::string_view name) {
  const auto* const found = std::ranges::find(kKindNames, name);
  return found == kKindNames.end() ? std::nullopt
                                   : std::optional(static_cast<Kind>(found - kKindNames.begin()));
}

PartKeys::PartKeys(Parameters& parameters, const std::string& prefix)
    : type(parameters.optional_name(prefix + "type", "required",
                                    "host, router, multiplexer, or the name of a definition")) {
  const std::uint32_t copies = parameters.count(
      prefix + "count", "", 1, {0, 1e9}, "If given, makes copies named NAME.0, NAME.1 and so on");
  if (parameters.given(prefix + "count") != nullptr) {
    count = copies;
  }
}

std::uint32_t declare_queue(Parameters& parameters, const std::string& prefix) {
  return parameters.count(prefix + "queue", "packets", 100, {0, 1e9},
                          "How many can wait for each outgoing link, besides the one being sent");
}

LinkKeys::LinkKeys(Parameters& parameters, const std::string& prefix)
    : from(parameters.optional_name(prefix + "from", "required",
                                    "A part, or a port of a sub-network; * stands for every copy")),
      to(parameters.optional_name(prefix + "to", "required", "The other end")),
      rate{parameters.integer(prefix + "rate", "bit/s", 100'000'000, {100, 1e14},
                              "In each direction")},
      delay(parameters.seconds(prefix + "delay", 0.001, {0, 1e5}, "Propagation delay")) {}

}  // namespace tps::wired
