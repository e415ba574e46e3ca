#pragma once

#include "tps/store/bytes.h"

namespace tps {

// One Zstandard frame with a checksum: the form in which values are stored and sent.
struct Packed {
  Bytes frame;
};

Packed pack(ByteView plain);

// The result is aligned for any FlatBuffer. Throws DamagedData.
Bytes unpack(const Packed& packed);

}  // namespace tps
