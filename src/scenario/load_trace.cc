#include "tps/scenario/load_trace.h"

#include "tps/scenario/byte_source.h"
#include "tps/scenario/formats/any_format.h"
#include "tps/scenario/stored_trace.h"

namespace tps {
namespace {

// Raise this whenever a reader would make something else of the same file.
constexpr int kReadersVersion = 1;

Digest digest_of_inputs(const MovementFile& file) {
  Digest digest;
  digest.add(kReadersVersion)
      .add(file.format)
      .add(file.coordinates)
      .add(file.presence)
      .add(file.dimensions);
  digest.add(file.table.decimal).add(file.table.time_unit).add(file.activity.has_value());
  digest.add(file.table.date_order).add(file.legs_per_span).add(file.table.columns.size());
  for (const std::string& column : file.table.columns) {
    digest.add(column);
  }
  for (const NamedFile& input : files_behind(file)) {
    const std::unique_ptr<ByteSource> bytes = open_bytes(input);
    for (std::string_view block = bytes->take(); !block.empty(); block = bytes->take()) {
      digest.add(block);
    }
    digest.add(std::string_view());
  }
  return digest;
}

// A pipe has no size, and could not be read twice.
bool is_worth_storing(const std::vector<NamedFile>& files) {
  constexpr std::uintmax_t kUsualGrowth = 16;
  std::uintmax_t total = 0;
  for (const NamedFile& file : files) {
    std::error_code no_size;
    const std::uintmax_t size = std::filesystem::file_size(file.path, no_size);
    if (no_size) {
      return false;
    }
    total += is_compressed(*open_bytes(file)) ? kUsualGrowth * size : size;
  }
  return total >= kSmallestStoredFile;
}

}  // namespace

Trace load_trace(const MovementFile& file, const StageStore& store, const Warn& warn) {
  const std::vector<NamedFile> files = files_behind(file);
  const bool stores = store.exists() && is_worth_storing(files);
  const std::optional<Digest> inputs =
      stores ? std::optional(digest_of_inputs(file)) : std::nullopt;
  TraceRecipe recipe{[file, inputs](const Warn& remark, const SpanSink& sink) {
    TraceNotes notes = read_movement(file, remark, sink);
    if (inputs && digest_of_inputs(file) != *inputs) {
      throw InputError({file.file.path.string()}, "this file changed while it was in use",
                       "wait until it is complete, and run again");
    }
    return notes;
  }};
  for (const NamedFile& input : files) {
    recipe.files.push_back(input.path.string());
  }
  return inputs ? stored_trace(recipe, *inputs, store, warn) : trace_in_memory(recipe, warn);
}

Movement with_switches(const Movement& movement,
                       const std::map<NodeId, std::vector<PresenceSwitch>>& switches,
                       const StageStore& store) {
  if (switches.empty()) {
    return movement;
  }
  const auto switched_tracks = [movement, switches] {
    std::vector<NamedTrack> nodes = movement.whole_tracks();
    for (const auto& [node, of_node] : switches) {
      apply_switches(nodes[index(node)].track, of_node);
    }
    return nodes;
  };
  if (movement.outline().leg_count <= kLegsPerSpan) {
    return Movement(switched_tracks());
  }
  Digest inputs = movement.digest();
  for (const auto& [node, of_node] : switches) {
    for (const PresenceSwitch& each : of_node) {
      inputs.add(node).add(each.time).add(each.present);
    }
  }
  const TraceRecipe recipe{[switched_tracks](const Warn&, const SpanSink& sink) {
    cut_into_spans(switched_tracks(), kLegsPerSpan, sink);
    return TraceNotes();
  }};
  return stored_trace(recipe, inputs, store, {}).movement;
}

}  // namespace tps
