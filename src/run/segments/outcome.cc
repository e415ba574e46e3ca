#include "tps/run/segments/outcome.h"

#include "tps/run/segments/breakdown_codec.h"
#include "tps/run/segments/tally_codec.h"
#include "tps/schemas/outcome_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

schema::PacketId stored(const PacketId& id) {
  return {static_cast<std::uint64_t>(id.flow), id.sequence, id.born.count()};
}

PacketId loaded(const schema::PacketId& id) {
  return {ComponentId{id.flow()}, id.sequence(), Time(id.born_ns())};
}

schema::Fate stored(const Fate& fate) {
  const Record& record = fate.record;
  return {stored(fate.packet), record.time.count(), index(record.node), record.detail,
          fate.payload.value,  fate.station,        fate.delivered()};
}

Fate loaded(const schema::Fate& fate) {
  const PacketId packet = loaded(fate.packet());
  const RecordKind kind = fate.delivered() ? RecordKind::delivery : RecordKind::drop;
  return {packet,
          {Time(fate.time_ns()), kind, node_at(fate.node()), packet.hash(), fate.detail()},
          {fate.payload_bytes()},
          fate.station()};
}

schema::Activity stored(const Activity& activity) {
  return {activity.sent, activity.delivered, activity.routing_packets, activity.routing_bytes,
          activity.frames_sent};
}

Activity loaded(const schema::Activity& activity) {
  return {activity.sent(), activity.delivered(), activity.routing_packets(),
          activity.routing_bytes(), activity.frames_sent()};
}

template <class Item>
auto store_all(flatbuffers::FlatBufferBuilder& builder, const std::vector<Item>& items) {
  std::vector<decltype(stored(Item()))> structs;
  structs.reserve(items.size());
  for (const Item& item : items) {
    structs.push_back(stored(item));
  }
  require_fits_flatbuffer(builder.GetSize() + std::span(structs).size_bytes());
  return builder.CreateVectorOfStructs(structs);
}

template <class Struct>
auto load_all(const flatbuffers::Vector<const Struct*>* structs) {
  std::vector<decltype(loaded(Struct()))> items;
  items.reserve(structs->size());
  for (const Struct* item : *structs) {
    items.push_back(loaded(*item));
  }
  return items;
}

}  // namespace

Bytes encode(const Outcome& outcome) {
  flatbuffers::FlatBufferBuilder builder;
  // One statement each, because the order of arguments, and so of the bytes, is not specified.
  const auto tally = store_tally(builder, outcome.stretch.tally);
  const auto breakdown = store_breakdown(builder, outcome.stretch.breakdown);
  const auto inherited = store_all(builder, outcome.stretch.inherited);
  const auto opened = store_all(builder, outcome.stretch.opened);
  const auto still_open = store_all(builder, outcome.stretch.still_open);
  const auto run_out = store_all(builder, outcome.run_out);
  const auto ticks = store_all(builder, outcome.ticks);
  const auto overlap = store_all(builder, outcome.overlap);
  const auto detail_samples = store_pairs(builder, outcome.detail_samples);
  const auto root =
      schema::CreateOutcome(builder, tally, breakdown, inherited, opened, still_open, run_out,
                            ticks, overlap, detail_samples, outcome.used_stand_in, outcome.events,
                            std::chrono::round<std::chrono::nanoseconds>(outcome.cpu).count());
  return finish_flatbuffer(builder, root, schema::OutcomeIdentifier());
}

Outcome decode_outcome(const Bytes& bytes) {
  const auto& table = verified_flatbuffer<schema::Outcome>(bytes, schema::OutcomeIdentifier());
  return {.stretch = {load_tally(*table.tally()), load_breakdown(*table.breakdown()),
                      load_all(table.inherited()), load_all(table.opened()),
                      load_all(table.still_open())},
          .ticks = load_all(table.ticks()),
          .run_out = load_all(table.run_out()),
          .overlap = load_all(table.overlap()),
          .detail_samples = load_pairs(*table.detail_samples()),
          .used_stand_in = table.used_stand_in(),
          .events = table.events(),
          .cpu = std::chrono::nanoseconds(table.cpu_ns())};
}

}  // namespace tps
