#pragma once

#include <flatbuffers/flatbuffers.h>

#include <limits>

#include "tps/store/bytes.h"

namespace tps {

// The builder checks its limit of 2 GiB only in debug builds, so large contents are checked first.
inline void require_fits_flatbuffer(std::size_t size) {
  constexpr std::size_t kLimit = std::size_t{2000} << 20;
  if (size > kLimit) {
    throw std::length_error("a stored value would exceed 2 GiB; use fewer nodes or one segment");
  }
}

template <class Table>
Bytes finish_flatbuffer(flatbuffers::FlatBufferBuilder& builder, flatbuffers::Offset<Table> root,
                        const char* identifier) {
  builder.Finish(root, identifier);
  return {builder.GetBufferPointer(), builder.GetBufferPointer() + builder.GetSize()};
}

// The table points into `bytes`. Throws DamagedData.
template <class Table>
const Table& verified_flatbuffer(const Bytes& bytes, const char* identifier) {
  constexpr flatbuffers::uoffset_t kMaxDepth = 16;
  constexpr auto kMaxTables = std::numeric_limits<flatbuffers::uoffset_t>::max();
  flatbuffers::Verifier verifier(bytes.data(), bytes.size(), kMaxDepth, kMaxTables);
  if (!verifier.VerifyBuffer<Table>(identifier)) {
    throw DamagedData(std::string("a value is not a sound buffer of type ") + identifier);
  }
  return *flatbuffers::GetRoot<Table>(bytes.data());
}

}  // namespace tps
