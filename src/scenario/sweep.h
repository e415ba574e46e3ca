#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "tps/kernel/settings.h"
#include "tps/store/digest.h"

namespace tps {

inline constexpr std::string_view kSweepTable = "sweep.";
inline constexpr std::size_t kMostStudyRuns = 100'000;

// The runs of a study: every combination of the values of some keys, for each of several seeds.
struct Sweep {
  struct Axis {
    std::string key;
    std::vector<std::string> values;  // as --set takes them
  };

  // From the scenario's [sweep] table and from `flags`, each "KEY=a,b,c" with ranges written as
  // FIRST:LAST:STEP. A flag wins over the table, and so does a --set of a swept key. Nothing if
  // neither asks for a study. Throws InputError.
  static std::optional<Sweep> read(const Settings& scenario, std::span<const std::string> flags,
                                   std::optional<std::uint32_t> seeds_flag);

  Digest digest() const;
  std::size_t combinations() const;
  // The last axis changes fastest.
  std::vector<std::string> values_of(std::size_t combination) const;

  std::vector<Axis> axes;
  std::vector<std::int64_t> seeds;
};

}  // namespace tps
