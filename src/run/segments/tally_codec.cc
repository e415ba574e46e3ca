#include "tps/run/segments/tally_codec.h"

#include <algorithm>

namespace tps {

flatbuffers::Offset<schema::Tally> store_tally(flatbuffers::FlatBufferBuilder& builder,
                                               const Tally& tally) {
  const std::vector<std::uint64_t> drops(tally.drops.begin(), tally.drops.end());
  return schema::CreateTallyDirect(
      builder, tally.sent, tally.delivered, tally.duplicates, &drops, tally.delivered_bytes,
      tally.hops, tally.delay_whole_seconds, tally.delay_nanoseconds,
      static_cast<std::uint32_t>(tally.delays.first_bucket()), &tally.delays.counts(),
      tally.routing_packets, tally.routing_bytes, tally.frames_sent, tally.fingerprint);
}

DropCounts load_drops(const flatbuffers::Vector<std::uint64_t>& stored) {
  DropCounts drops{};
  if (stored.size() > drops.size()) {
    throw DamagedData("a tally has unknown reasons for drops");
  }
  std::copy(stored.begin(), stored.end(), drops.begin());
  return drops;
}

Tally load_tally(const schema::Tally& table) {
  Tally tally{.sent = table.sent(),
              .delivered = table.delivered(),
              .duplicates = table.duplicates(),
              .delivered_bytes = table.delivered_bytes(),
              .hops = table.hops(),
              .delay_whole_seconds = table.delay_whole_seconds(),
              .delay_nanoseconds = table.delay_nanoseconds(),
              .delays = Histogram(table.first_delay_bucket(), {table.delay_histogram()->begin(),
                                                               table.delay_histogram()->end()}),
              .routing_packets = table.routing_packets(),
              .routing_bytes = table.routing_bytes(),
              .frames_sent = table.frames_sent(),
              .fingerprint = table.fingerprint()};
  tally.drops = load_drops(*table.drops());
  return tally;
}

flatbuffers::Offset<StoredSamplePairs> store_pairs(flatbuffers::FlatBufferBuilder& builder,
                                                   const SamplePairs& pairs) {
  std::vector<flatbuffers::Offset<schema::SamplePair>> tables;
  for (const SamplePair& pair : pairs) {
    const auto first = store_tally(builder, pair.first);
    const auto second = store_tally(builder, pair.second);
    tables.push_back(schema::CreateSamplePair(builder, pair.begin, pair.end, first, second));
  }
  return builder.CreateVector(tables);
}

SamplePairs load_pairs(const StoredSamplePairs& tables) {
  SamplePairs pairs;
  for (const schema::SamplePair* table : tables) {
    pairs.push_back(
        {table->begin(), table->end(), load_tally(*table->first()), load_tally(*table->second())});
  }
  return pairs;
}

}  // namespace tps
