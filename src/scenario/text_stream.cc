#include "tps/scenario/text_stream.h"

#include <fmt/core.h>

#include <algorithm>

namespace tps {
namespace {

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
constexpr char kDosEndOfFile = '\x1a';

std::size_t count_lines(std::string_view text) {
  std::size_t lines = 0;
  for (std::size_t at = text.find('\n'); at != std::string_view::npos;
       at = text.find('\n', at + 1)) {
    ++lines;
  }
  return lines;
}

}  // namespace

TextStream::TextStream(const NamedFile& file) : name_(file.path.string()) {
  try {
    source_ = as_utf8(decompressed(open_bytes(file)));
  } catch (const UnsoundBytes& fault) {
    throw InputError({name_, 1}, fault.what(), fault.fix);
  }
  if (head().starts_with(kByteOrderMark)) {
    position_ = kByteOrderMark.size();
  }
}

void TextStream::append(std::string_view bytes) {
  while (!bytes.empty()) {
    bytes.remove_prefix(after_carriage_return_ && bytes.starts_with('\n') ? 1 : 0);
    const std::size_t length = std::min(bytes.find('\r'), bytes.size());
    after_carriage_return_ = length < bytes.size();
    buffer_.append(bytes.substr(0, length)).append(after_carriage_return_ ? "\n" : "");
    bytes.remove_prefix(std::min(length + 1, bytes.size()));
  }
}

bool TextStream::fill() {
  buffer_.erase(0, position_);
  position_ = 0;
  const std::size_t before = buffer_.size();
  try {
    std::string_view bytes = source_->take();
    if (bytes.empty()) {
      return false;
    }
    if (bytes.ends_with(kDosEndOfFile)) {
      const std::string held(bytes);
      append(std::string_view(held).substr(0, held.size() - (source_->peek(1).empty() ? 1 : 0)));
    } else {
      append(bytes);
    }
  } catch (const UnsoundBytes& fault) {
    throw InputError({name_, lines_decoded_ + 1}, fault.what(), fault.fix);
  }
  const std::string_view added = std::string_view(buffer_).substr(before);
  const std::size_t zero = added.find('\0');
  lines_decoded_ += count_lines(added.substr(0, zero));
  if (zero != std::string_view::npos) {
    throw InputError({name_, lines_decoded_ + 1}, "this is binary data, not text",
                     "if it is compressed, but not with gzip or Zstandard, unpack it first");
  }
  return true;
}

std::string_view TextStream::head() {
  while (unread().size() <= kHeadSize) {
    if (!fill()) {
      return unread();
    }
  }
  const std::string_view start = unread().substr(0, kHeadSize);
  return start.substr(0, start.rfind('\n'));
}

std::optional<std::string_view> TextStream::next_line() {
  std::size_t length = unread().find('\n');
  while (length == std::string_view::npos) {
    const std::size_t searched = unread().size();
    if (searched > kLongestLine) {
      throw InputError({name_, line_ + 1},
                       fmt::format("this line is longer than {} MiB", kLongestLine >> 20),
                       "check that this is the right file");
    }
    if (fill()) {
      length = unread().find('\n', searched);
    } else if (searched > 0) {
      length = searched;
    } else {
      return std::nullopt;
    }
  }
  const std::string_view line = unread().substr(0, length);
  position_ = std::min(position_ + length + 1, buffer_.size());
  ++line_;
  return line;
}

std::string_view TextStream::next_block() {
  while (unread().empty() && fill()) {
  }
  const std::string_view block = unread();
  position_ = buffer_.size();
  return block;
}

}  // namespace tps
