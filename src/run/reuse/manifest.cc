#include "tps/run/reuse/manifest.h"

#include "tps/schemas/recording_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

std::vector<schema::Cue> store_cues(const CueList& list) {
  std::vector<schema::Cue> cues;
  for (const Cue& cue : list.cues()) {
    cues.emplace_back(cue.time.count(), cue.hash, index(cue.node), index(cue.other));
  }
  return cues;
}

CueList load_cues(const flatbuffers::Vector<const schema::Cue*>& stored) {
  std::vector<Cue> cues;
  for (const schema::Cue* cue : stored) {
    cues.push_back(
        {Time(cue->time_ns()), cue->hash(), NodeId{cue->node()}, NodeId{cue->other_node()}});
  }
  return CueList(std::move(cues));
}

}  // namespace

Bytes encode(const Manifest& manifest) {
  const std::vector<schema::Cue> flows = store_cues(manifest.inputs.flows);
  const std::vector<schema::Cue> movement = store_cues(manifest.inputs.movement);
  std::vector<schema::Limit> limits;
  for (const auto& [id, value] : manifest.inputs.limits) {
    limits.emplace_back(static_cast<std::uint64_t>(id), value);
  }
  std::vector<schema::Checkpoint> checkpoints;
  for (const Milestone& each : manifest.milestones) {
    checkpoints.emplace_back(static_cast<std::uint64_t>(each.origin),
                             static_cast<std::uint64_t>(each.ending), each.time.count(),
                             each.flows_until.count(), each.has_state);
  }
  std::vector<schema::Demand> demands;
  for (const auto& [origin, of_segment] : manifest.demands) {
    for (const Demand& each : of_segment) {
      demands.emplace_back(static_cast<std::uint64_t>(origin),
                           static_cast<std::uint64_t>(each.limit), each.time.count(), each.level,
                           index(each.node));
    }
  }
  flatbuffers::FlatBufferBuilder builder;
  const auto root = schema::CreateRecordingDirect(
      builder, manifest.run_name.c_str(), manifest.inputs.interval.count(), &flows, &movement,
      &limits, &checkpoints, &demands,
      manifest.serial_result ? static_cast<int>(*manifest.serial_result) : -1);
  return finish_flatbuffer(builder, root, schema::RecordingIdentifier());
}

Manifest decode_manifest(const Bytes& bytes) {
  const auto& table = verified_flatbuffer<schema::Recording>(bytes, schema::RecordingIdentifier());
  Manifest manifest{
      table.run_name()->str(),
      {load_cues(*table.flows()), load_cues(*table.movement()), {}, Time(table.interval_ns())}};
  for (const schema::Limit* limit : *table.limits()) {
    manifest.inputs.limits[ComponentId{limit->id()}] = limit->value();
  }
  for (const schema::Checkpoint* each : *table.checkpoints()) {
    manifest.milestones.push_back({SegmentOrigin{each->origin()}, SegmentEnding{each->ending()},
                                   Time(each->time_ns()), Time(each->flows_read_until_ns()),
                                   each->has_state()});
  }
  for (const schema::Demand* each : *table.demands()) {
    manifest.demands[SegmentOrigin{each->origin()}].push_back(
        {ComponentId{each->limit()}, Time(each->time_ns()), each->level(), NodeId{each->node()}});
  }
  if (table.serial_result() >= 0) {
    manifest.serial_result = table.serial_result();
  }
  return manifest;
}

}  // namespace tps
