#pragma once

#include "tps/scenario/formats/traffic_readers.h"

namespace tps {

// Unless the user named the format, these tell it from the content. Both throw InputError.
TraceNotes read_movement(const MovementFile& file, const Warn& warn, const SpanSink& sink);
Traffic read_traffic(const TrafficFile& file, const Trace& trace, const Warn& warn);

// Every file that read_movement() may look at.
std::vector<NamedFile> files_behind(const MovementFile& file);

}  // namespace tps
