#include "tps/store/packed.h"

#include <fmt/core.h>
#include <zstd.h>

#include <memory>

namespace tps {
namespace {

constexpr int kLevel = 1;
constexpr std::size_t kLargestValue = std::size_t{1} << 31;  // the limit of a FlatBuffer

}  // namespace

Packed pack(ByteView plain) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                     ZSTD_freeCCtx);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, kLevel);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  Bytes frame(ZSTD_compressBound(plain.size()));
  const std::size_t size =
      ZSTD_compress2(context.get(), frame.data(), frame.size(), plain.data(), plain.size());
  if (ZSTD_isError(size) != 0) {
    throw std::runtime_error(fmt::format("cannot compress: {}", ZSTD_getErrorName(size)));
  }
  frame.resize(size);
  frame.shrink_to_fit();
  return {std::move(frame)};
}

Bytes unpack(const Packed& packed) {
  const auto promised = ZSTD_getFrameContentSize(packed.frame.data(), packed.frame.size());
  if (promised > kLargestValue) {  // the error codes are larger too
    throw DamagedData("a value is not a Zstandard frame");
  }
  Bytes plain(promised);
  const std::size_t size =
      ZSTD_decompress(plain.data(), plain.size(), packed.frame.data(), packed.frame.size());
  if (ZSTD_isError(size) != 0) {
    throw DamagedData(fmt::format("a value does not decompress: {}", ZSTD_getErrorName(size)));
  }
  return plain;
}

}  // namespace tps
