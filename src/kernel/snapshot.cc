#include "tps/kernel/snapshot.h"

#include "tps/schemas/snapshot_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

const schema::Snapshot& table_of(const Bytes& bytes) {
  return verified_flatbuffer<schema::Snapshot>(bytes, schema::SnapshotIdentifier());
}

Bytes encode(Time now, const ComponentIndex& components) {
  Bytes states;
  StateArchive archive = StateArchive::saving_to(states);
  std::vector<schema::ComponentExtent> extents;
  for (const auto& [id, component] : components) {
    const std::size_t start = states.size();
    component->transfer(archive);
    extents.emplace_back(static_cast<std::uint64_t>(id), states.size() - start);
  }

  constexpr std::size_t kFraming = 256;
  const std::size_t size = states.size() + std::span(extents).size_bytes() + kFraming;
  require_fits_flatbuffer(size);
  flatbuffers::FlatBufferBuilder builder(size);
  const auto root = schema::CreateSnapshotDirect(builder, now.count(), &extents, &states);
  return finish_flatbuffer(builder, root, schema::SnapshotIdentifier());
}

}  // namespace

Snapshot::Snapshot(Bytes bytes) : bytes_(std::move(bytes)), time_(table_of(bytes_).time_ns()) {}

Snapshot::Snapshot(Time now, const ComponentIndex& components)
    : bytes_(encode(now, components)), time_(now) {}

void Snapshot::restore(const ComponentIndex& components) const {
  const schema::Snapshot& table = table_of(bytes_);
  if (table.components()->size() != components.size()) {
    throw DamagedData("a snapshot is of another set of components");
  }
  ByteView states(table.states()->data(), table.states()->size());
  for (const schema::ComponentExtent* extent : *table.components()) {
    const auto found = components.find(ComponentId{extent->id()});
    if (found == components.end() || extent->size() > states.size()) {
      throw DamagedData("a snapshot is of another set of components");
    }
    StateArchive archive = StateArchive::loading_from(states.first(extent->size()));
    found->second->transfer(archive);
    if (!archive.exhausted()) {
      throw DamagedData("a component's state has bytes left over");
    }
    states = states.subspan(extent->size());
  }
}

}  // namespace tps
