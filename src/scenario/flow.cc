#include "tps/scenario/flow.h"

#include <map>

namespace tps {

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
    digest.add(flow.jittered).add(flow.size).add(flow.largest_datagram).add(flow.most_sends);
  }
  return digest;
}

SendTimes::SendTimes(const Flow& flow, Seed seed, Time from)
    : flow_(&flow), jitter_(seed, flow.id, "gaps"), time_(flow.active.begin) {
  if (!flow.jittered && from > time_) {
    number_ = (from - time_) / flow.gap;
    time_ += flow.gap * number_;
  }
  while (time() < from) {
    advance();
  }
}

void SendTimes::advance() {
  time_ += flow_->jittered ? flow_->gap / 2 + jitter_.up_to(flow_->gap) : flow_->gap;
  ++number_;
}

}  // namespace tps
