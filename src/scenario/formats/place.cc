#include "tps/scenario/formats/place.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "tps/kernel/utf8.h"
#include "tps/scenario/formats/words.h"
#include "tps/scenario/track.h"

namespace tps {
namespace {

bool is_printable_utf8(std::string_view text) {
  int continuations = 0;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool continues = continues_character(letter);
    if (code < 0x20 || code > 0xf4 || continues != (continuations > 0)) {
      return false;
    }
    continuations = continues ? continuations - 1 : std::max(0, std::countl_one(code) - 1);
  }
  return continuations == 0;
}

}  // namespace

void Place::reject(std::string_view cause, std::string_view fix) const {
  throw InputError(origin(), cause, fix);
}

double Place::within(std::optional<double> value, std::string_view text, std::string_view what,
                     double least, double greatest) const {
  if (text.empty()) {
    reject(fmt::format("the {} is missing", what),
           "add it, or check that the file is not cut short");
  }
  if (!value) {
    reject(fmt::format("the {} {} is not a number", what, in_quotes(text)),
           "write it as in 12.5 or 1e3");
  }
  if (*value < least || *value > greatest) {
    reject(fmt::format("the {} {} is out of range", what, in_quotes(text)),
           fmt::format("give a number from {} to {}", least, greatest));
  }
  return *value;
}

double Place::coordinate(std::string_view text) const {
  return within(parse_number(text), text, "coordinate", -kFarthestMetres, kFarthestMetres);
}

void Place::admit_node(std::string_view name, std::size_t nodes_so_far) const {
  constexpr std::size_t kLongestName = 256;
  constexpr std::size_t kMostNodes = 5'000'000;
  if (name.empty() || name.size() > kLongestName) {
    reject(
        name.empty() ? "the id is missing" : fmt::format("the id {} is too long", in_quotes(name)),
        fmt::format("give each node an id of 1 to {} bytes", kLongestName));
  }
  if (!is_printable_utf8(name)) {
    reject("an id has a control character, or is not in UTF-8", "save the file as UTF-8");
  }
  if (nodes_so_far >= kMostNodes) {
    reject(fmt::format("there are more than {} nodes", kMostNodes),
           "check that the ids are ids, or use a part of the trace");
  }
}

}  // namespace tps
