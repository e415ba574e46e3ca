#pragma once

#include <array>

#include "tps/kernel/parameters.h"
#include "tps/routing/thinning.h"

namespace tps {

// Where the start states of segments come from.
enum class HistoryKind : std::uint8_t { none, thinned, abstract, detailed };

inline constexpr std::array<std::string_view, 4> kHistoryKindNames{"none", "thinned", "abstract",
                                                                   "detailed"};

// The [parallel] table, with "auto" filled in. With the scenario, it alone decides the result.
struct Plan {
  // What a network remembers. Queues forget so soon that a warm-up is cheaper than a history.
  enum class Remembers { routes, queues };

  Plan(Parameters& parameters, Time memory, Remembers remembers);

  // Whether start states come from a pass over the past with every update in it.
  bool has_full_history() const {
    return history == HistoryKind::abstract || history == HistoryKind::detailed;
  }
  std::string_view history_name() const {
    return kHistoryKindNames.at(static_cast<std::size_t>(history));
  }
  bool needs_survey() const { return cut_by_work || has_full_history(); }
  // For a thinned history that ends at `end`.
  Thinning thinning_until(Time end) const;
  // Of what the cuts and the start states depend on.
  Digest history_digest() const;

  std::uint32_t segments;
  std::optional<double> tolerance;
  HistoryKind history;
  std::optional<std::filesystem::path> history_from;
  std::optional<Time> given_warmup;
  Time warmup;
  std::uint32_t most_rounds;
  bool estimates;
  bool cut_by_work;
  Time window;  // kNever: history runs from the start
  Thinning::Shape thinning_shape = Thinning::Shape::constant;
  Time thinning_span = kNever;
  Time normalised_length{};

 private:
  void declare_thinning(Parameters& parameters);
};

}  // namespace tps
