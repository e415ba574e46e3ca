#include "tps/run/replay.h"

#include <fmt/core.h>

#include "tps/run/past.h"
#include "tps/run/segment.h"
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

Scenario without_estimate(Scenario scenario) {
  scenario.plan.estimates = false;
  return scenario;
}

// The records of a run, segment after segment.
class Replay {
 public:
  Replay(const Rerun& run, const RunContext& context)
      : scenario_(without_estimate(run.scenario)),
        rounds_(run.rounds),
        neighborhoods_(prepare_neighborhoods(scenario_, context)),
        history_(obtain_past(scenario_, neighborhoods_, context).history) {}

  // Those since the last call, in ascending order.
  std::vector<Record> records_before(Time end) {
    end = std::min(end, scenario_.duration());
    while (next_segment_ < history_.starts.size() && cut_time(next_segment_) < end) {
      if (network_) {
        network_->run_until(cut_time(next_segment_));
      }
      open(next_segment_++);
    }
    if (network_) {
      network_->run_until(end);
    }
    std::ranges::sort(records_);
    return std::exchange(records_, {});
  }

 private:
  Time cut_time(std::size_t cut) const { return time_of(history_.cuts[cut], scenario_.duration()); }

  // After r rounds, a segment is the continuation of the one r - 1 places before it.
  void open(std::size_t segment) {
    const std::size_t origin = segment - std::min<std::size_t>(segment, rounds_ - 1);
    if (network_ && origin == 0) {
      return;
    }
    network_ = warm_up({scenario_, neighborhoods_.make_search}, history_.cuts[origin],
                       history_.starts[origin].state);
    network_->run_until(cut_time(segment));
    network_->recorder().watch([this](const Record& record) { records_.push_back(record); });
  }

  Scenario scenario_;
  std::uint32_t rounds_;
  Neighborhoods neighborhoods_;
  History history_;
  std::size_t next_segment_ = 0;
  std::unique_ptr<Simulation> network_;
  std::vector<Record> records_;
};

}  // namespace

std::optional<FirstDifference> find_first_difference(const Rerun& first, const Rerun& second,
                                                     const RunContext& context) {
  Replay first_replay(first, context);
  Replay second_replay(second, context);
  const Time longer = std::max(first.scenario.duration(), second.scenario.duration());
  for (Tick tick = 1; tick <= kTicksPerRun; ++tick) {
    const std::vector<Record> ours = first_replay.records_before(time_of(tick, longer));
    const std::vector<Record> theirs = second_replay.records_before(time_of(tick, longer));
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
