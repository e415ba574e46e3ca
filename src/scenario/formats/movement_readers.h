#pragma once

#include "tps/scenario/formats/samples.h"
#include "tps/scenario/text_stream.h"

namespace tps {

// One reader for each format. `text` is the opened file. All throw InputError.
ParsedTracks read_ns2_movement(TextStream& text, const MovementFile& file, const Warn& warn);
ParsedTracks read_bonnmotion(TextStream& text, const MovementFile& file, const Warn& warn);
ParsedTracks read_one_movement(TextStream& text, const MovementFile& file, const Warn& warn);
ParsedTracks read_movement_table(TextStream& text, const MovementFile& file, const Warn& warn);
// This one hands over each span as soon as it has read it.
TraceNotes read_fcd(TextStream& text, const MovementFile& file, const Warn& warn,
                    const SpanSink& sink);

// Whether one of the first lines names the columns of a table of positions.
bool has_movement_header(std::string_view head);
// BonnMotion's NAME.params for NAME.movements, if there is one.
std::optional<NamedFile> params_beside(const NamedFile& movements);

}  // namespace tps
