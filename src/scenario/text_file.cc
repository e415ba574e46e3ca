#include "tps/scenario/text_file.h"

#include <fmt/core.h>

#include "tps/scenario/text_stream.h"

namespace tps {

std::string read_text(const NamedFile& file) {
  constexpr std::size_t kLargestMebibytes = 256;
  TextStream stream(file);
  std::string text;
  for (std::string_view block = stream.next_block(); !block.empty(); block = stream.next_block()) {
    text += block;
    if (text.size() > kLargestMebibytes << 20) {
      throw InputError({stream.name()},
                       fmt::format("this is larger than {} MiB", kLargestMebibytes),
                       "if it is a trace, give it with --mobility");
    }
  }
  return text;
}

}  // namespace tps
