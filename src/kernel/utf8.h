#pragma once

#include <string>
#include <string_view>

namespace tps {

inline bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xc0) == 0x80;
}

// Text of over `most_bytes` is cut, never within a UTF-8 character, and ends in `mark`.
inline std::string shortened(std::string_view text, std::size_t most_bytes, std::string_view mark) {
  if (text.size() <= most_bytes) {
    return std::string(text);
  }
  std::size_t length = most_bytes;
  while (length > 0 && continues_character(text[length])) {
    --length;
  }
  return std::string(text.substr(0, length)).append(mark);
}

}  // namespace tps
