#include "tps/run/history/reference.h"

#include "tps/run/segments/tally_codec.h"
#include "tps/schemas/reference_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {

Bytes encode_reference(const SamplePairs& reference) {
  flatbuffers::FlatBufferBuilder builder;
  const auto root = schema::CreateReference(builder, store_pairs(builder, reference));
  return finish_flatbuffer(builder, root, schema::ReferenceIdentifier());
}

SamplePairs decode_reference(const Bytes& bytes) {
  return load_pairs(
      *verified_flatbuffer<schema::Reference>(bytes, schema::ReferenceIdentifier()).samples());
}

}  // namespace tps
