#pragma once

#include "tps/run/segments/sample_pair.h"
#include "tps/store/bytes.h"

namespace tps {

// A reference is a few stretches of two abstract runs that differ only in their protocol seed. It
// shows how much chance alone moves each metric, slow effects included, which no two runs from a
// common state can.
Bytes encode_reference(const SamplePairs& reference);
// Throws DamagedData.
SamplePairs decode_reference(const Bytes& bytes);

}  // namespace tps
