#include "tps/neighbors/neighborhood_block.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "tps/neighbors/epoch_survey.h"
#include "tps/schemas/neighborhoods_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

// A member of a neighbourhood is its node's number * 4 + its zone. Lists of them ascend.
using Member = std::uint32_t;
using Members = std::vector<Member>;

constexpr auto kOutOfRange = static_cast<Member>(Zone::out_of_range);

Member node_part(Member member) {
  return member - member % kZoneCount;
}

Members members_of(const Neighborhood& neighborhood) {
  Members members;
  members.reserve(neighborhood.members.size());
  for (const NodeId node : neighborhood.members) {
    const Zone zone = neighborhood.zone_at(members.size());
    members.push_back(index(node) * kZoneCount + static_cast<Member>(zone));
  }
  std::ranges::sort(members);
  return members;
}

void append_changes(const Members& before, const Members& after, Members& changes) {
  Member previous_node = 0;
  const auto append = [&](Member member) {
    changes.push_back(member - previous_node);
    previous_node = node_part(member);
  };
  auto old = before.begin();
  for (const Member member : after) {
    for (; old != before.end() && *old < node_part(member); ++old) {
      append(node_part(*old) + kOutOfRange);
    }
    const bool was_member = old != before.end() && node_part(*old) == node_part(member);
    if (!was_member || *old != member) {
      append(member);
    }
    old += was_member ? 1 : 0;
  }
  for (; old != before.end(); ++old) {
    append(node_part(*old) + kOutOfRange);
  }
}

// Returns the end of what it wrote to `after`.
Member* apply_changes(std::span<const Member> before, std::span<const Member> changes,
                      std::size_t node_count, Member* after) {
  Member node = 0;
  auto old = before.begin();
  for (const Member& change : changes) {
    node += node_part(change);
    if (node / kZoneCount >= node_count || (node_part(change) == 0 && &change != changes.data())) {
      throw DamagedData("a stored neighbour does not exist, or is listed twice");
    }
    for (; old != before.end() && *old < node; ++old) {
      *after++ = *old;
    }
    old += old != before.end() && node_part(*old) == node ? 1 : 0;
    *after = node + change % kZoneCount;
    after += change % kZoneCount == kOutOfRange ? 0 : 1;
  }
  return std::copy(old, before.end(), after);
}

}  // namespace

Bytes encode_neighborhood_block(const Movement& movement, const SearchTuning& tuning,
                                std::int64_t block) {
  EpochSurvey survey(movement, tuning);
  std::vector<Members> current(movement.node_count());
  flatbuffers::FlatBufferBuilder builder;
  std::vector<flatbuffers::Offset<schema::EpochChanges>> epochs;
  for (std::int64_t epoch = 0; epoch < kEpochsPerBlock; ++epoch) {
    survey.cover(tuning.epoch_number(block * kEpochsPerBlock + epoch).begin);
    std::vector<std::uint32_t> counts;
    Members changes;
    for (std::size_t node = 0; node < current.size(); ++node) {
      Members next = members_of(survey.neighborhood_of(node_at(node)));
      const std::size_t earlier = changes.size();
      append_changes(current[node], next, changes);
      counts.push_back(static_cast<std::uint32_t>(changes.size() - earlier));
      current[node] = std::move(next);
    }
    require_fits_flatbuffer(builder.GetSize() + (counts.size() + changes.size()) * sizeof(Member));
    epochs.push_back(schema::CreateEpochChangesDirect(builder, &counts, &changes));
  }
  return finish_flatbuffer(builder, schema::CreateNeighborhoodBlockDirect(builder, &epochs),
                           schema::NeighborhoodBlockIdentifier());
}

NeighborhoodBlockReader::NeighborhoodBlockReader(Bytes block, std::uint32_t node_count)
    : block_(std::move(block)), begin_(node_count + 1) {
  const auto& table =
      verified_flatbuffer<schema::NeighborhoodBlock>(block_, schema::NeighborhoodBlockIdentifier());
  if (table.epochs()->size() != kEpochsPerBlock) {
    throw DamagedData("a block of neighbourhoods lacks epochs");
  }
}

void NeighborhoodBlockReader::seek(std::int64_t epoch) {
  while (epochs_applied_ <= epoch) {
    apply_next_epoch();
  }
}

void NeighborhoodBlockReader::apply_next_epoch() {
  const schema::EpochChanges& epoch = *schema::GetNeighborhoodBlock(block_.data())
                                           ->epochs()
                                           ->Get(static_cast<std::uint32_t>(epochs_applied_++));
  const std::span<const std::uint32_t> counts(epoch.counts()->data(), epoch.counts()->size());
  std::span<const Member> changes(epoch.changes()->data(), epoch.changes()->size());
  if (counts.size() + 1 != begin_.size() ||
      std::accumulate(counts.begin(), counts.end(), std::size_t{0}) != changes.size()) {
    throw DamagedData("stored neighbourhoods are of other nodes");
  }

  next_members_.resize(begin_.back() + changes.size());
  Member* written = next_members_.data();
  std::size_t old_begin = 0;
  for (std::size_t node = 0; node < counts.size(); ++node) {
    const std::span<const Member> before(members_.data() + old_begin, begin_[node + 1] - old_begin);
    written = apply_changes(before, changes.first(counts[node]), counts.size(), written);
    changes = changes.subspan(counts[node]);
    old_begin = std::exchange(begin_[node + 1], written - next_members_.data());
  }
  members_.swap(next_members_);
}

Neighborhood NeighborhoodBlockReader::read(NodeId node, NeighborhoodBuilder& builder) const {
  for (std::size_t at = begin_[index(node)]; at < begin_[index(node) + 1]; ++at) {
    builder.add(node_at(members_[at] / kZoneCount), static_cast<Zone>(members_[at] % kZoneCount));
  }
  return builder.finish();
}

}  // namespace tps
