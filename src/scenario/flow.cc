#include "tps/scenario/flow.h"

#include <algorithm>
#include <array>
#include <map>

namespace tps {
namespace {

// A Poisson flow starts afresh every so many mean gaps, which it may as it has no memory. So any
// time is found at once. The numbers of a block's sends start at a multiple of kNumbersPerBlock.
constexpr std::int64_t kGapsPerBlock = 64;
constexpr std::uint64_t kNumbersPerBlock = 1 << 16;

}  // namespace

void assign_ids(std::span<Flow> flows, const Movement& movement) {
  const ComponentId all_flows = child(ComponentId::root, "flows");
  std::map<ComponentId, std::uint32_t> earlier_flows;
  for (Flow& flow : flows) {
    const ComponentId ends =
        child(child(all_flows, movement.name(flow.from)), movement.name(flow.to));
    flow.id = child(ends, std::to_string(earlier_flows[ends]++));
  }
}

Digest digest_of(std::span<const Flow> flows) {
  Digest digest;
  for (const Flow& flow : flows) {
    digest.add(flow.id).add(flow.from).add(flow.to).add(flow.active).add(flow.gap);
    digest.add(flow.model).add(flow.mean_on).add(flow.mean_off);
    digest.add(flow.jittered).add(flow.size).add(flow.largest_datagram).add(flow.most_sends);
    if (flow.sends) {
      for (const ListedSend& send : *flow.sends) {
        digest.add(std::array<std::int64_t, 2>{send.time.count(), send.size.value});
      }
    }
  }
  return digest;
}

SendTimes::SendTimes(const Flow& flow, Seed seed, Time from)
    : flow_(&flow), random_(seed, flow.id, "gaps"), time_(flow.active.begin) {
  const Time passed = std::max(Time{}, from - time_);
  if (flow.model == FlowModel::poisson) {
    begin_poisson_block(passed / (flow.gap * kGapsPerBlock));
    next_poisson_send();
  } else if (flow.model == FlowModel::on_off) {
    const double off_share = to_seconds(flow.mean_off) / to_seconds(flow.mean_on + flow.mean_off);
    time_ += random_.fraction() < off_share ? flow.gap * draw_gaps(flow.mean_off) : Time{};
    burst_end_ = draw_gaps(flow.mean_on);
  } else if (flow.model == FlowModel::listed) {
    const std::vector<ListedSend>& sends = *flow.sends;
    go_to_listed(std::ranges::lower_bound(sends, time_ + passed, {}, &ListedSend::time) -
                 sends.begin());
  } else if (!flow.jittered) {
    number_ = passed / flow.gap;
    time_ += flow.gap * number_;
  }
  while (time() < from) {
    advance();
  }
}

void SendTimes::advance() {
  ++number_;
  if (flow_->model == FlowModel::poisson) {
    return next_poisson_send();
  }
  if (flow_->model == FlowModel::listed) {
    return go_to_listed(number_);
  }
  time_ += flow_->jittered ? flow_->gap / 2 + random_.up_to(flow_->gap) : flow_->gap;
  if (number_ == burst_end_) {
    begin_burst();
  }
}

void SendTimes::go_to_listed(std::uint64_t number) {
  number_ = number;
  time_ = number < flow_->sends->size() ? (*flow_->sends)[number].time : kNever;
}

void SendTimes::begin_poisson_block(std::uint64_t block) {
  number_ = block * kNumbersPerBlock;
  time_ = flow_->active.begin + flow_->gap * kGapsPerBlock * static_cast<std::int64_t>(block);
  random_.skip_to_block(block);
}

void SendTimes::next_poisson_send() {
  for (;;) {
    const std::uint64_t next_block = number_ / kNumbersPerBlock + 1;
    time_ += scaled(flow_->gap, random_.exponential());
    if (time_ <
        flow_->active.begin + flow_->gap * kGapsPerBlock * static_cast<std::int64_t>(next_block)) {
      return;
    }
    begin_poisson_block(next_block);
  }
}

// A whole number of gaps, at least 1, geometrically distributed. So all sends of an ON/OFF flow lie
// on one grid, like the cells of a slotted line.
std::int64_t SendTimes::draw_gaps(Time mean) {
  const double chance_of_end = to_seconds(flow_->gap) / to_seconds(mean);
  std::int64_t gaps = 1;
  while (random_.fraction() >= chance_of_end) {
    ++gaps;
  }
  return gaps;
}

void SendTimes::begin_burst() {
  time_ += flow_->gap * draw_gaps(flow_->mean_off);
  burst_end_ = number_ + draw_gaps(flow_->mean_on);
}

}  // namespace tps
