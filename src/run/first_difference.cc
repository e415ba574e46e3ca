#include "tps/run/first_difference.h"

#include <fmt/core.h>

#include "tps/wired/model.h"
#include "tps/wireless/frame.h"

namespace tps {
namespace {

std::string describe(const Record& record, const Scenario& scenario) {
  const Movement& movement = scenario.workload->movement;
  const auto name = [&](NodeId node) -> std::string {
    if (scenario.wired) {
      return in_quotes(
          std::ranges::find(scenario.wired->topology().parts, node, &wired::Part::tag)->path);
    }
    return index(node) < movement.node_count() ? "node " + in_quotes(movement.name(node)) : "all";
  };
  const std::string node = name(record.node);
  const std::string packet = fmt::format("packet {:016x}", record.subject);
  switch (record.kind) {
    case RecordKind::send:
      return fmt::format("{} originates {} of {} B", node, packet, record.detail);
    case RecordKind::frame:
      return fmt::format("{} transmits {} of {} B to {}", node,
                         scenario.wired ? "a packet" : kFrameTypeNames.at(record.subject >> 32),
                         record.detail, name(NodeId{static_cast<std::uint32_t>(record.subject)}));
    case RecordKind::drop:
      return fmt::format("{} is dropped at {} ({})", packet, node,
                         kDropReasonNames.at(record.detail));
    default:
      return fmt::format(
          "{} {} arrives at {} after {} hops",
          record.kind == RecordKind::duplicate ? "a duplicate of" : "the first copy of", packet,
          node, record.detail);
  }
}

// The records of a run, segment after segment.
class Records {
 public:
  Records(const Rerun& run, const RunContext& context)
      : replay_(run, context, [this](Simulation& network) {
          network.recorder().watch([this](const Record& record) { records_.push_back(record); });
        }) {}

  // Those since the last call, in ascending order.
  std::vector<Record> before(Time end) {
    replay_.play_until(end);
    std::ranges::sort(records_);
    return std::exchange(records_, {});
  }

 private:
  std::vector<Record> records_;
  Replay replay_;
};

}  // namespace

std::optional<FirstDifference> find_first_difference(const Rerun& first, const Rerun& second,
                                                     const RunContext& context) {
  Records first_records(first, context);
  Records second_records(second, context);
  const Time longer = std::max(first.scenario.duration(), second.scenario.duration());
  for (Tick tick = 1; tick <= kTicksPerRun; ++tick) {
    const std::vector<Record> ours = first_records.before(time_of(tick, longer));
    const std::vector<Record> theirs = second_records.before(time_of(tick, longer));
    const auto [our, their] = std::ranges::mismatch(ours, theirs);
    const Time our_time = our == ours.end() ? kNever : our->time;
    const Time their_time = their == theirs.end() ? kNever : their->time;
    FirstDifference difference{std::min(our_time, their_time)};
    if (difference.time == kNever) {
      continue;
    }
    if (our_time == difference.time) {
      difference.first = describe(*our, first.scenario);
    }
    if (their_time == difference.time) {
      difference.second = describe(*their, second.scenario);
    }
    return difference;
  }
  return std::nullopt;
}

}  // namespace tps
