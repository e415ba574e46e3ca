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

Time AudienceTest::holds_until(const Neighborhood& neighborhood, NodeId sender, Time now) {
  constexpr double kRoundingMetres = 1e-4;  // far more than that of the farthest position
  const Vector3 origin = positions_.of(sender, now);
  Time until = positions_.end_of_leg(sender);
  double seconds = kLongestSeconds;
  for (const NodeId member :
       neighborhood.members.subspan(neighborhood.decoding, neighborhood.unsure)) {
    const double distance = (positions_.of(member, now) - origin).length();
    const double speed = (positions_.velocity(member) - positions_.velocity(sender)).length();
    const double margin = std::min(std::abs(distance - ranges_.decode.value),
                                   std::abs(distance - ranges_.sense.value));
    // For an absent node this is no number, and changes nothing.
    seconds = std::min(seconds, (margin - kRoundingMetres) / (speed + kRoundingMetres));
    until = std::min(until, positions_.end_of_leg(member));
  }
  return std::min(until, now + scaled(std::chrono::seconds(1), std::max(0.0, seconds)));
}

void NeighborhoodTable::retest(NodeId sender, Time now, AudienceTest& test) {
  const Neighborhood neighborhood = of(sender);
  const Audience audience = test.apply(neighborhood, sender, now);
  Row& row = rows_[index(sender)];
  row.now_decoding = static_cast<std::uint32_t>(audience.decoding.size());
  row.now_sensing = static_cast<std::uint32_t>(audience.sensing.size());
  row.tested_until = test.holds_until(neighborhood, sender, now);
}

}  // namespace tps
