#include "tps/neighbors/neighborhood.h"

#include <algorithm>

namespace tps {

NeighborhoodBuilder::NeighborhoodBuilder(std::uint32_t node_count)
    : capacity_(node_count), lists_(kZoneCount * capacity_) {
  clear();
}

void NeighborhoodBuilder::clear() {
  ends_ = {begin_of(Zone::out_of_range), begin_of(Zone::decodes), begin_of(Zone::senses),
           begin_of(Zone::unsure)};
}

Neighborhood NeighborhoodBuilder::finish() {
  const auto list = [&](Zone zone) {
    return std::span(begin_of(zone), ends_[static_cast<std::size_t>(zone)]);
  };
  const std::span<NodeId> decoding = list(Zone::decodes);
  const std::span<NodeId> unsure = list(Zone::unsure);
  NodeId* end = std::ranges::copy(unsure, decoding.data() + decoding.size()).out;
  end = std::ranges::copy(list(Zone::senses), end).out;
  clear();
  return {{decoding.data(), end},
          static_cast<std::uint32_t>(decoding.size()),
          static_cast<std::uint32_t>(unsure.size())};
}

void NeighborhoodTable::clear() {
  std::ranges::fill(rows_, Row{});
  members_.clear();
}

void NeighborhoodTable::add(NodeId node, const Neighborhood& neighborhood) {
  if (members_.size() + neighborhood.members.size() >= kMissing) {
    throw std::length_error("too many neighbours to cache; set neighbors.method = \"grid\"");
  }
  rows_[index(node)] = {static_cast<std::uint32_t>(members_.size()),
                        static_cast<std::uint32_t>(neighborhood.members.size()),
                        neighborhood.decoding, neighborhood.unsure};
  members_.insert(members_.end(), neighborhood.members.begin(), neighborhood.members.end());
}

Audience AudienceTest::apply(const Neighborhood& neighborhood, NodeId sender, Time now) {
  const std::span<NodeId> members = neighborhood.members;
  const Vector3 origin = positions_.of(sender, now);
  std::size_t decoding_end = neighborhood.decoding;
  std::size_t sensing_begin = decoding_end + neighborhood.unsure;
  for (std::size_t next = decoding_end; next < sensing_begin;) {
    const double squared = (positions_.of(members[next], now) - origin).squared_length();
    const bool hears = squared <= sense_squared_ && members[next] != sender;
    if (!hears) {
      ++next;
    } else if (squared <= decode_squared_) {
      std::swap(members[next++], members[decoding_end++]);
    } else {
      std::swap(members[next], members[--sensing_begin]);
    }
  }
  return {members.first(decoding_end), members.subspan(sensing_begin)};
}

}  // namespace tps
