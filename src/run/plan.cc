#include "tps/run/plan.h"

#include <algorithm>

namespace tps {
namespace {

constexpr Limits kSegmentCounts{1, 1000};
constexpr Limits kAnyTime{0, kLongestSeconds};

HistoryKind declare_history(Parameters& parameters, std::optional<double> tolerance,
                            Plan::Remembers remembers) {
  std::vector<std::string> words(kHistoryKindNames.begin(), kHistoryKindNames.end());
  words.emplace_back("auto");
  const std::size_t chosen =
      parameters.choice("parallel.history", "auto", words,
                        "How start states are made; auto is abstract, or none for a wired network");
  if (chosen < kHistoryKindNames.size()) {
    return static_cast<HistoryKind>(chosen);
  }
  // So small a bias cannot be told from noise, and iterating to the end would cost more.
  constexpr double kFinestEstimate = 0.005;
  if (tolerance.value_or(1) < kFinestEstimate) {
    return HistoryKind::detailed;
  }
  return remembers == Plan::Remembers::routes ? HistoryKind::abstract : HistoryKind::none;
}

Time automatic_warmup(const Plan& plan, Time memory, Plan::Remembers remembers) {
  constexpr Time kPapersWarmup = std::chrono::seconds(20);
  if (plan.has_full_history()) {
    return Time{};
  }
  return plan.tolerance || remembers == Plan::Remembers::queues ? memory : kPapersWarmup;
}

bool declare_cuts(Parameters& parameters, bool full_history) {
  const std::size_t chosen = parameters.choice(
      "parallel.cuts", "auto", {"auto", "work", "time"},
      "What segments have equal shares of; auto is work, but time after none or thinned");
  return chosen == 0 ? full_history : chosen == 1;
}

}  // namespace

Plan::Plan(Parameters& parameters, Time memory, Remembers remembers)
    : segments(parameters.count("parallel.segments", "", 1, kSegmentCounts,
                                "Stretches of time that run side by side; 1 is the serial run")),
      tolerance(parameters.optional_share(
          "parallel.tolerance", "none", {0, 1},
          "Rounds are added until the estimated bias of loss ratio and throughput is within this")),
      history(declare_history(parameters, tolerance, remembers)),
      history_from(parameters.optional_file(
          "parallel.history_from", "Another scenario to take the history and the cuts from")),
      given_warmup(parameters.optional_seconds(
          "parallel.warmup", "auto", kAnyTime,
          "Detailed run before each segment; auto depends on the history")),
      warmup(given_warmup.value_or(automatic_warmup(*this, memory, remembers))),
      most_rounds(static_cast<std::uint32_t>(parameters.integer(
          "parallel.iterations", "rounds",
          {tolerance ? segments : 1, "1, or with a tolerance as many as it takes"}, kSegmentCounts,
          "After round k the first k segments are exact"))),
      estimates(parameters.flag("parallel.estimate", true,
                                "Gives an approximate run intervals for the serial run's values") ||
                tolerance),
      cut_by_work(declare_cuts(parameters, has_full_history())),
      window(parameters
                 .optional_seconds("parallel.window", "auto", {1e-3, kLongestSeconds},
                                   "Least past behind a start state; auto is the protocol's memory "
                                   "for abstract history, and all of the past for detailed")
                 .value_or(history == HistoryKind::detailed ? kNever : memory)) {
  declare_thinning(parameters);
}

void Plan::declare_thinning(Parameters& parameters) {
  enum Way { kConstant, kRising, kIdleThenRising };
  const std::size_t way =
      parameters.choice("parallel.thinning", "constant", {"constant", "rising", "idle-rising"},
                        "The rate of periodic updates in a thinned history");
  normalised_length =
      parameters.seconds("parallel.history_length", 15, {1e-3, kLongestSeconds},
                         "A thinned history has as many updates as this much of a normal run");
  const Time span = parameters.seconds(
      "parallel.rising_span",
      {std::min(4 * to_seconds(normalised_length), kLongestSeconds), "4 x parallel.history_length"},
      {1e-3, kLongestSeconds}, "With idle-rising, no update is older than this");
  thinning_shape = way == kConstant ? Thinning::Shape::constant : Thinning::Shape::rising;
  thinning_span = way == kIdleThenRising ? span : kNever;
}

Thinning Plan::thinning_until(Time end) const {
  return {thinning_shape, {std::max(Time{}, end - thinning_span), end}, normalised_length};
}

Digest Plan::history_digest() const {
  Digest digest;
  digest.add(segments).add(history).add(warmup).add(cut_by_work).add(window);
  if (history == HistoryKind::thinned) {
    digest.add(thinning_shape).add(thinning_span).add(normalised_length);
  }
  return digest;
}

}  // namespace tps
