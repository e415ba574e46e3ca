#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>

#include <vector>

#include "tps/scenario/byte_source.h"

namespace tps {
namespace {

// Real traces shrink to between a third and a fiftieth.
constexpr std::uint64_t kMostGrowth = 500;
constexpr std::uint64_t kAlwaysAllowedBytes = std::uint64_t{64} << 20;

[[noreturn]] void reject_damaged(std::string_view why) {
  throw UnsoundBytes(fmt::format("the compressed data is damaged ({})", why),
                     "copy or make the file again");
}

// Several frames in a row, as `cat` or a parallel compressor makes them, are one text.
class Decompressor : public ByteSource {
 public:
  explicit Decompressor(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

 protected:
  struct Step {
    std::size_t taken = 0;
    std::size_t made = 0;
    bool frame_ended = false;
  };

 private:
  virtual Step step(std::string_view input, std::span<char> output) = 0;

  std::string_view produce() final {
    for (;;) {
      input_ = input_.empty() ? source_->take() : input_;
      if (input_.empty() && between_frames_) {
        return {};
      }
      const Step done = step(input_, block_);
      if (input_.empty() && done.made == 0 && !done.frame_ended) {
        throw UnsoundBytes("the compressed data is cut short",
                           "copy the file again, or unpack what there is of it");
      }
      input_.remove_prefix(done.taken);
      between_frames_ = done.frame_ended;
      count(done);
      if (done.made > 0) {
        return {block_.data(), done.made};
      }
    }
  }

  void count(const Step& done) {
    taken_ += done.taken;
    made_ += done.made;
    if (made_ > kAlwaysAllowedBytes + kMostGrowth * taken_) {
      throw UnsoundBytes(fmt::format("this unpacks to over {} times its size", kMostGrowth),
                         "if it really is a trace, unpack it first");
    }
  }

  std::unique_ptr<ByteSource> source_;
  std::string_view input_;
  std::vector<char> block_ = std::vector<char>(kBlockSize);
  bool between_frames_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t made_ = 0;
};

class Gzip final : public Decompressor {
 public:
  explicit Gzip(std::unique_ptr<ByteSource> source) : Decompressor(std::move(source)) {
    constexpr int kWithGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kWithGzipHeader) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  Step step(std::string_view input, std::span<char> output) override {
    stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = static_cast<uInt>(output.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_STREAM_END) {
      inflateReset(&stream_);
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
      reject_damaged(stream_.msg != nullptr ? stream_.msg : "gzip");
    }
    return {input.size() - stream_.avail_in, output.size() - stream_.avail_out,
            status == Z_STREAM_END};
  }

  z_stream stream_{};
};

class Zstandard final : public Decompressor {
 public:
  using Decompressor::Decompressor;

 private:
  Step step(std::string_view input, std::span<char> output) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &to, &from);
    if (ZSTD_isError(status) != 0) {
      reject_damaged(ZSTD_getErrorName(status));
    }
    return {from.pos, to.pos, status == 0};
  }

  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

constexpr std::size_t kLongestSignature = 4;

bool is_gzip(std::string_view start) {
  return start.starts_with("\x1f\x8b");
}

bool is_zstandard(std::string_view start) {
  constexpr std::string_view kSkippableFrame = "\x50\x2a\x4d\x18";  // pzstd starts with one
  return start.starts_with("\x28\xb5\x2f\xfd") || start.starts_with(kSkippableFrame);
}

}  // namespace

bool is_compressed(ByteSource& source) {
  const std::string_view start = source.peek(kLongestSignature);
  return is_gzip(start) || is_zstandard(start);
}

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source) {
  const std::string_view start = source->peek(kLongestSignature);
  if (is_gzip(start)) {
    return std::make_unique<Gzip>(std::move(source));
  }
  if (is_zstandard(start)) {
    return std::make_unique<Zstandard>(std::move(source));
  }
  if (start.starts_with("PK\3\4")) {
    throw UnsoundBytes("this is a zip archive or a workbook", "unpack it, or save it as CSV");
  }
  return source;
}

}  // namespace tps
