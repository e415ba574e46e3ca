#include "tps/run/reuse/check.h"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "tps/run/station_names.h"

namespace tps {
namespace {

std::optional<std::string> first_in_time(const Timeline& reused, const Timeline& computed) {
  constexpr std::array<std::pair<std::uint64_t IntervalTally::*, const char*>, 6> kCounts{{
      {&IntervalTally::sent, "packets sent"},
      {&IntervalTally::frames_sent, "frames sent"},
      {&IntervalTally::routing_bytes, "routing bytes"},
      {&IntervalTally::delivered, "packets delivered"},
      {&IntervalTally::dropped, "packets dropped"},
      {&IntervalTally::delay_nanoseconds, "nanoseconds of delay"},
  }};
  // A packet's fate counts when it was sent, so frames show best when the runs parted.
  for (const std::size_t counts : {std::size_t{3}, kCounts.size()}) {
    for (std::int64_t number = 0; number < std::ssize(reused.intervals()); ++number) {
      for (const auto& [count, name] : std::span(kCounts).first(counts)) {
        const std::uint64_t ours = reused.intervals()[number].*count;
        const std::uint64_t theirs = computed.intervals()[number].*count;
        if (ours != theirs) {
          return fmt::format("from {:g} to {:g} s: {} {} with reuse, and {} without",
                             to_seconds(reused.width() * number),
                             to_seconds(reused.width() * (number + 1)), ours, name, theirs);
        }
      }
    }
  }
  return std::nullopt;
}

std::string first_difference(const Scenario& scenario, const RunResult& reused,
                             const RunResult& computed) {
  std::string text =
      first_in_time(reused.breakdown.timeline, computed.breakdown.timeline)
          .value_or(fmt::format("in the fingerprint: {:016x} with reuse, and {:016x} without",
                                reused.tally.fingerprint, computed.tally.fingerprint));
  const std::vector<StationTally>& stations = reused.breakdown.stations;
  const auto odd = std::ranges::mismatch(stations, computed.breakdown.stations).in1;
  if (odd != stations.end()) {
    text += fmt::format(" (the counts of {} differ, for one)",
                        in_quotes(station_name(scenario, odd - stations.begin())));
  }
  return text;
}

}  // namespace

void check_reuse(const Scenario& scenario, const RunContext& context, RunResult& result) {
  const StageStore none;
  const RunResult computed =
      run_scenario(scenario, {context.team, none, context.progress, {}, context.stop_requested});
  if (computed.tally != result.tally || computed.breakdown != result.breakdown) {
    throw WrongReuse(
        fmt::format("what was reused from {} is wrong. The first difference is {}; run with "
                    "--no-reuse, and please report this",
                    in_quotes(result.reuse.source), first_difference(scenario, result, computed)));
  }
  result.reuse_checked = true;
}

}  // namespace tps
