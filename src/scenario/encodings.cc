#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>

#include "tps/scenario/byte_source.h"

namespace tps {
namespace {

using namespace std::string_view_literals;

// An XML declaration that can be read as it is rules out UTF-16, whatever it says.
std::string declared_encoding(std::string_view start) {
  const std::string_view declaration = start.substr(0, start.find('>'));
  const std::size_t key = declaration.find("encoding");
  const std::size_t quote = declaration.find_first_of("\"'", key);
  if (!start.starts_with("<?xml") || quote == std::string_view::npos) {
    return {};
  }
  const std::string_view rest = declaration.substr(quote + 1);
  const std::string name(rest.substr(0, rest.find_first_of("\"'/")));
  return name.starts_with("UTF") || name.starts_with("utf") ? "" : name;
}

// Empty for UTF-8. Without a byte-order mark, an ASCII first letter gives UTF-16 away.
std::string encoding_of(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv)) {
    return "UTF-32";
  }
  if (start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff")) {
    return "UTF-16";
  }
  if (start.size() >= 2 && (start[0] == 0) != (start[1] == 0)) {
    return start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return declared_encoding(start);
}

class Transcoder final : public ByteSource {
 public:
  Transcoder(std::unique_ptr<ByteSource> source, std::string encoding)
      : source_(std::move(source)),
        encoding_(std::move(encoding)),
        converter_(iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw UnsoundBytes(fmt::format("the encoding {} is not known", in_quotes(encoding_)), kFix);
    }
  }
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder() override { iconv_close(converter_); }

 private:
  static constexpr const char* kFix = "save the file as UTF-8";

  // What precedes a fault is handed out first, so that the fault is reported at its own line.
  std::string_view produce() override {
    for (block_.clear(); block_.empty();) {
      const std::string_view more = faulty_ ? std::string_view() : source_->take();
      if (more.empty() && unconverted_.empty()) {
        break;
      }
      if (more.empty()) {
        throw UnsoundBytes(fmt::format("this is not sound {}", encoding_), kFix);
      }
      unconverted_ += more;
      convert();
    }
    return block_;
  }

  void convert() {
    constexpr std::size_t kLongestLetter = 4;
    block_.resize(kLongestLetter * unconverted_.size());
    char* input = unconverted_.data();
    char* output = block_.data();
    std::size_t input_left = unconverted_.size();
    std::size_t output_left = block_.size();
    const std::size_t status = iconv(converter_, &input, &input_left, &output, &output_left);
    faulty_ = status == static_cast<std::size_t>(-1) && errno == EILSEQ;
    block_.resize(block_.size() - output_left);
    unconverted_.erase(0, unconverted_.size() - input_left);
  }

  std::unique_ptr<ByteSource> source_;
  std::string encoding_;
  iconv_t converter_;
  std::string unconverted_;
  std::string block_;
  bool faulty_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> as_utf8(std::unique_ptr<ByteSource> source) {
  constexpr std::size_t kLongestDeclaration = 200;
  std::string encoding =
      encoding_of(source->peek(kLongestDeclaration).substr(0, kLongestDeclaration));
  if (encoding.empty()) {
    return source;
  }
  return std::make_unique<Transcoder>(std::move(source), std::move(encoding));
}

}  // namespace tps
