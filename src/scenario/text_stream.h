#pragma once

#include <optional>

#include "tps/scenario/byte_source.h"

namespace tps {

// A file as UTF-8 with LF line ends and no byte-order mark, however it was saved or compressed, in
// little memory. Every member throws InputError. A view is valid until the next call.
class TextStream {
 public:
  static constexpr std::size_t kHeadSize = std::size_t{1} << 20;
  static constexpr std::size_t kLongestLine = std::size_t{128} << 20;

  explicit TextStream(const NamedFile& file);

  // The start of what has not been read yet, to look ahead in: whole lines, unless there is just
  // one.
  std::string_view head();
  // Without its line end. Nothing after the last.
  std::optional<std::string_view> next_line();
  // Empty at the end. Not to be mixed with next_line().
  std::string_view next_block();

  const std::string& name() const { return name_; }
  // Of the line that next_line() gave last.
  std::size_t line() const { return line_; }
  Origin origin() const { return {name_, line_}; }

 private:
  std::string_view unread() const { return std::string_view(buffer_).substr(position_); }
  bool fill();
  void append(std::string_view bytes);

  std::string name_;
  std::unique_ptr<ByteSource> source_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  std::size_t lines_decoded_ = 0;
  bool after_carriage_return_ = false;
};

}  // namespace tps
