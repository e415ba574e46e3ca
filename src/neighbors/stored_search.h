#pragma once

#include "tps/neighbors/search.h"
#include "tps/store/bytes.h"

namespace tps {

// Where blocks of stored neighbourhoods come from.
struct BlockSource {
  std::int64_t block_count = 0;
  std::function<Bytes(std::int64_t block)> read;  // throws DamagedData
  std::function<void(const DamagedData&)> on_damage;
};

// Reads the blocks of the epochs in which frames are sent, and no others. Past the last block, or
// once a block is damaged, it computes the same answers.
std::unique_ptr<NeighborSearch> stored_search(Positions& positions, const SearchTuning& tuning,
                                              BlockSource source);

}  // namespace tps
