#pragma once

#include <span>

#include "tps/kernel/controller.h"
#include "tps/kernel/parameters.h"

namespace tps {

// The [[substitute]] tables. Both steps throw InputError.
class SubstitutionKeys {
 public:
  SubstitutionKeys(Parameters& parameters, bool parts_have_positions);

  // `part_names` are those of the parts that have stand-ins, by number.
  SubstitutionRules rules_for(std::span<const std::string> part_names) const;

 private:
  struct Listed {
    SubstitutionRule rule;
    std::optional<std::vector<std::string>> patterns;
    Origin origin;
  };

  std::vector<Listed> listed_;
};

}  // namespace tps
