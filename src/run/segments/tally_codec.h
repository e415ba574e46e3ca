#pragma once

#include "tps/run/segments/sample_pair.h"
#include "tps/schemas/tally_generated.h"

namespace tps {

using StoredSamplePairs = flatbuffers::Vector<flatbuffers::Offset<schema::SamplePair>>;

flatbuffers::Offset<schema::Tally> store_tally(flatbuffers::FlatBufferBuilder& builder,
                                               const Tally& tally);
flatbuffers::Offset<StoredSamplePairs> store_pairs(flatbuffers::FlatBufferBuilder& builder,
                                                   const SamplePairs& pairs);

// These throw DamagedData.
DropCounts load_drops(const flatbuffers::Vector<std::uint64_t>& stored);
Tally load_tally(const schema::Tally& table);
SamplePairs load_pairs(const StoredSamplePairs& tables);

}  // namespace tps
