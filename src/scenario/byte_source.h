#pragma once

#include <memory>
#include <span>

#include "tps/scenario/text_file.h"

namespace tps {

// The bytes are damaged or not what they claim to be. Whoever reads them knows the line.
struct UnsoundBytes : std::runtime_error {
  UnsoundBytes(const std::string& cause, std::string remedy)
      : std::runtime_error(cause), fix(std::move(remedy)) {}

  std::string fix;
};

// A stream that is read once, so a pipe will do.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // The next bytes, valid until the next call. Empty only at the end. Throws UnsoundBytes.
  std::string_view take();
  // At least so many of the next bytes, if there are any, without taking them.
  std::string_view peek(std::size_t count);

 protected:
  static constexpr std::size_t kBlockSize = std::size_t{1} << 17;

 private:
  virtual std::string_view produce() = 0;

  std::string peeked_;
  bool has_peeked_ = false;
};

// The file as it is. Throws InputError if it cannot be read.
std::unique_ptr<ByteSource> open_bytes(const NamedFile& file);
// Takes no bytes from the source.
bool is_compressed(ByteSource& source);
// These two look at the first bytes, and hand back the source itself if there is nothing to do.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source);
std::unique_ptr<ByteSource> as_utf8(std::unique_ptr<ByteSource> source);

}  // namespace tps
