#pragma once

#include "tps/scenario/trace.h"
#include "tps/store/packed.h"

namespace tps {

// A warning without the name of its file, which may have changed when it is repeated.
struct FileWarning {
  std::uint32_t file = 0;  // among the inputs
  std::string rest;
};

// All of a parsed trace but its spans.
struct TraceIndex {
  Outline outline;
  std::vector<NodeId> nodes_of_tracks;
  std::vector<Time> span_ends;
  TraceNotes notes;
  std::vector<FileWarning> warnings;
};

Packed encode(const TraceIndex& index);
Packed encode(const Span& span);

// These throw DamagedData.
TraceIndex decode_index(const Packed& packed);
// The result's tracks are by node.
Span decode_span(const Packed& packed, Interval time, std::span<const NodeId> nodes_of_tracks);

}  // namespace tps
