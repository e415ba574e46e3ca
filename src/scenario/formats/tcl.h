#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tps/kernel/time.h"
#include "tps/scenario/formats/place.h"
#include "tps/scenario/formats/words.h"
#include "tps/scenario/text_stream.h"

namespace tps {

// One command of an ns-2 file. Its words are valid while it is visited.
struct TclCommand {
  std::string_view file;
  std::size_t line = 0;
  std::optional<Time> at;               // if it stood inside `$ns at TIME "..."`
  std::vector<std::string_view> words;  // without their quotes or braces; brackets are kept

  // Empty past the last word.
  std::string_view word(std::size_t position) const {
    return position < words.size() ? words[position] : std::string_view();
  }
  Origin origin() const { return {std::string(file), line}; }

  // These throw InputError.
  [[noreturn]] void reject(std::string_view cause, std::string_view fix) const;
  void require_words(std::size_t count, std::string_view form) const;
  double number(std::size_t position, std::string_view what, double least, double greatest) const;
};

// Splits Tcl into commands, without running it. Comments are left out, and a variable that was set
// to a plain number is replaced by it. Throws InputError.
void for_each_tcl_command(TextStream& text, const std::function<void(const TclCommand&)>& visit);

// The name in `$name`, `\$name` or `${name}`; empty for any other word.
std::string_view tcl_variable(std::string_view word);

// The words inside `[...]`; none for any other word.
std::vector<std::string_view> tcl_bracket_words(std::string_view word);

}  // namespace tps
