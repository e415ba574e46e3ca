#include "tps/wired/update/inboxes.h"

#include <algorithm>
#include <utility>

namespace tps::wired {
namespace {

// At equal times the first run goes first. It does not branch, because no predictor can tell.
Arrival* merge(std::span<const Arrival> first, std::span<const Arrival> second, Arrival* output) {
  const Arrival* one = first.data();
  const Arrival* other = second.data();
  const Arrival* const one_end = one + first.size();
  const Arrival* const other_end = other + second.size();
  while (one != one_end && other != other_end) {
    const auto other_is_next = static_cast<std::ptrdiff_t>(other->time < one->time);
    *output++ = *std::array{one, other}[other_is_next];
    one += 1 - other_is_next;
    other += other_is_next;
  }
  return std::copy(other, other_end, std::copy(one, one_end, output));
}

}  // namespace

Inboxes::Inboxes(const Flowchart& chart, std::span<const Backlog::Packet> packets)
    : chart_(chart), lanes_(chart.lanes().data()), ports_(chart.port_count()) {
  for (const Backlog::Packet& packet : packets) {
    add({packet.due, chart.lane_of(packet.route_key, packet.hop), packet.sequence, packet.born});
  }
}

std::span<const Arrival> Inboxes::take(const Flowchart::Stage& stage, Time end) {
  runs_.clear();
  std::size_t total = 0;
  for (auto& [arrivals, taken] :
       std::span(ports_).subspan(stage.first_port, stage.end_port - stage.first_port)) {
    const std::span<const Arrival> waiting = std::span(arrivals).subspan(taken);
    const std::size_t due =
        std::ranges::lower_bound(waiting, end, {}, &Arrival::time) - waiting.begin();
    if (due > 0) {
      runs_.push_back(waiting.first(due));
      taken += due;
      total += due;
    }
  }
  if (total == 0) {
    return {};
  }
  const std::span<const Arrival> merged = merge_runs(total);
  for (auto& [arrivals, taken] :
       std::span(ports_).subspan(stage.first_port, stage.end_port - stage.first_port)) {
    if (2 * taken > arrivals.size()) {
      arrivals.erase(arrivals.begin(),
                     arrivals.begin() + static_cast<std::ptrdiff_t>(std::exchange(taken, 0)));
    }
  }
  return merged;
}

// In pairs, to and fro between two buffers.
std::span<const Arrival> Inboxes::merge_runs(std::size_t total) {
  std::size_t buffer = 0;
  do {
    merged_[buffer].resize(std::max(total, merged_[buffer].size()));
    Arrival* output = merged_[buffer].data();
    runs_.resize(runs_.size() + runs_.size() % 2);
    for (std::size_t pair = 0; 2 * pair < runs_.size(); ++pair) {
      Arrival* const end = merge(runs_[2 * pair], runs_[2 * pair + 1], output);
      runs_[pair] = {std::exchange(output, end), end};
    }
    runs_.resize(runs_.size() / 2);
    buffer = 1 - buffer;
  } while (runs_.size() > 1);
  return runs_.front();
}

std::vector<Backlog::Packet> Inboxes::packets() const {
  std::vector<Backlog::Packet> packets;
  for (const auto& [arrivals, taken] : ports_) {
    for (const Arrival& arrival : std::span(arrivals).subspan(taken)) {
      const Flowchart::Lane& lane = lanes_[arrival.lane];
      packets.push_back({arrival.time, chart_.routes()[lane.route].key, lane.hop, arrival.sequence,
                         arrival.born});
    }
  }
  std::ranges::sort(packets);
  return packets;
}

Sources::Sources(const Flowchart& chart, Side side, Seed seed, Time from,
                 const std::function<bool(const Flowchart::Route&)>& wanted) {
  for (const Flowchart::Route& route : chart.routes()) {
    if (route.flow[side] != nullptr && wanted(route)) {
      lanes_.emplace_back(route.lanes.front(), SendTimes(*route.flow[side], seed, from));
    }
  }
}

void Sources::send_until(Time end, Inboxes& inboxes) {
  for (auto& [lane, sends] : lanes_) {
    for (; sends.time() < end; sends.advance()) {
      inboxes.add({sends.time(), lane, sends.number(), sends.time()});
    }
  }
}

}  // namespace tps::wired
