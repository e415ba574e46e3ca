#pragma once

#include "tps/metrics/breakdown.h"
#include "tps/schemas/breakdown_generated.h"

namespace tps {

flatbuffers::Offset<schema::Breakdown> store_breakdown(flatbuffers::FlatBufferBuilder& builder,
                                                       const Breakdown& breakdown);
// Throws DamagedData.
Breakdown load_breakdown(const schema::Breakdown& table);

}  // namespace tps
