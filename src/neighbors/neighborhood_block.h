#pragma once

#include "tps/neighbors/neighborhood.h"
#include "tps/store/bytes.h"

namespace tps {

// Stored neighbourhoods come in blocks of this many epochs. Each block stands alone.
inline constexpr std::int64_t kEpochsPerBlock = 8;

// The neighbourhoods of all nodes in one block: its first epoch whole, and then the changes.
Bytes encode_neighborhood_block(const Movement& movement, const SearchTuning& tuning,
                                std::int64_t block);

// Steps through the epochs of a block. Throws DamagedData.
class NeighborhoodBlockReader {
 public:
  NeighborhoodBlockReader(Bytes block, std::uint32_t node_count);

  // `epoch` counts from the start of the block, and never falls.
  void seek(std::int64_t epoch);
  Neighborhood read(NodeId node, NeighborhoodBuilder& builder) const;

 private:
  void apply_next_epoch();

  Bytes block_;
  std::int64_t epochs_applied_ = 0;
  // Node n's neighbours are the members from begin_[n] to begin_[n + 1].
  std::vector<std::uint32_t> members_;
  std::vector<std::size_t> begin_;
  std::vector<std::uint32_t> next_members_;
};

}  // namespace tps
