#include "tps/scenario/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <memory>
#include <vector>

namespace tps {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::string fix_for_missing(const fs::path& path) {
  std::vector<std::string> beside;
  std::error_code unreadable;
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  for (const auto& entry : fs::directory_iterator(folder, unreadable)) {
    beside.push_back(entry.path().filename().string());
  }
  std::ranges::sort(beside);
  const std::string meant = likely_meant(path.filename().string(), beside);
  return meant.empty() ? "check the path; in a scenario file it is relative to that file"
                       : fmt::format("did you mean {}?", in_quotes(meant));
}

[[noreturn]] void reject_unreadable(const NamedFile& file, int code) {
  const std::string cause = fmt::format("cannot read {}: {}", in_quotes(file.path.string()),
                                        std::generic_category().message(code));
  throw InputError(file.named_at, cause,
                   code == ENOENT ? fix_for_missing(file.path) : "name a file that you may read");
}

std::string read_bytes(const NamedFile& file) {
  std::ifstream input(file.path, std::ios::binary);
  std::string bytes;
  std::vector<char> chunk(std::size_t{1} << 16);
  while (input) {
    input.read(chunk.data(), static_cast<std::streamsize>(chunk.size()));
    bytes.append(chunk.data(), static_cast<std::size_t>(input.gcount()));
    if (input.eof()) {
      return bytes;
    }
  }
  reject_unreadable(file, errno);
}

// Null for UTF-8. Without a byte-order mark, an ASCII first letter gives UTF-16 away.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    return "UTF-32";
  }
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) {
    return "UTF-16";
  }
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const NamedFile& file) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  iconv(converter.get(), &input, &input_left, &output, &output_left);
  text.resize(text.size() - output_left);
  if (input_left != 0) {
    const auto line = static_cast<std::size_t>(1 + std::ranges::count(text, '\n'));
    throw InputError({file.path.string(), line}, fmt::format("this is not sound {}", encoding),
                     "save the file as UTF-8");
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool before_feed = text[at] == '\r' && text[at + 1] == '\n';
    if (!before_feed) {
      text[kept++] = text[at] == '\r' ? '\n' : text[at];
    }
  }
  text.resize(kept);
}

}  // namespace

std::string read_text(const NamedFile& file) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  constexpr char kDosEndOfFile = '\x1a';
  std::string text = read_bytes(file);
  if (const char* encoding = wide_encoding(text)) {
    text = to_utf8(std::move(text), encoding, file);
  }
  if (text.starts_with(kByteOrderMark)) {
    text.erase(0, kByteOrderMark.size());
  }
  if (text.ends_with(kDosEndOfFile)) {
    text.pop_back();
  }
  unify_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const auto line = 1 + std::ranges::count(std::string_view(text).substr(0, zero), '\n');
    throw InputError({file.path.string(), static_cast<std::size_t>(line)},
                     "this is binary data, not text", "if the file is compressed, unpack it first");
  }
  return text;
}

}  // namespace tps
