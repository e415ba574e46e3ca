#include "tps/wired/shortest_paths.h"

namespace tps::wired {

ShortestPaths::ShortestPaths(const Topology& topology)
    : topology_(topology),
      relayed_into_(topology.parts.size()),
      out_of_(topology.parts.size()),
      place_in_found_(topology.parts.size()),
      next_hop_(topology.parts.size()) {
  for (std::uint32_t number = 0; number < topology.channels.size(); ++number) {
    const ChannelSpec& channel = topology.channels[number];
    out_of_[at(channel.from.part)].push_back(ChannelIndex{number});
    if (topology[channel.from.part].kind != Kind::host) {
      relayed_into_[at(channel.to.part)].push_back(ChannelIndex{number});
    }
  }
}

void ShortestPaths::begin_search(PartIndex to) {
  for (const PartIndex part : found_) {
    place_in_found_[at(part)].reset();
  }
  found_ = {to};
  searched_ = 0;
  place_in_found_[at(to)] = 0;
}

void ShortestPaths::search_on() {
  for (const ChannelIndex channel : relayed_into_[at(found_[searched_++])]) {
    const PartIndex relay = topology_[channel].from.part;
    if (!place_in_found_[at(relay)]) {
      place_in_found_[at(relay)] = found_.size();
      next_hop_[at(relay)] = channel;
      found_.push_back(relay);
    }
  }
}

std::optional<Path> ShortestPaths::between(PartIndex from, PartIndex to) {
  if (from == to) {
    return Path();
  }
  if (found_.empty() || found_.front() != to) {
    begin_search(to);
  }
  // The first hop is to the neighbour that the search found first, which is a nearest one.
  const auto first_hop = [&] {
    std::optional<ChannelIndex> best;
    const auto place = [&](ChannelIndex channel) {
      return place_in_found_[at(topology_[channel].to.part)];
    };
    for (const ChannelIndex channel : out_of_[at(from)]) {
      best = place(channel) && (!best || place(channel) < place(*best)) ? channel : best;
    }
    return best;
  };
  std::optional<ChannelIndex> first = first_hop();
  for (; !first && searched_ < found_.size(); first = first_hop()) {
    search_on();
  }
  if (!first) {
    return std::nullopt;
  }
  Path path{*first};
  while (topology_[path.back()].to.part != to) {
    path.push_back(next_hop_[at(topology_[path.back()].to.part)]);
  }
  return path;
}

}  // namespace tps::wired
