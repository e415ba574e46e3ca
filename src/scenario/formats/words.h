#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "tps/kernel/input_error.h"
#include "tps/kernel/time.h"
#include "tps/scenario/formats/options.h"

namespace tps {

inline constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

using Words = std::vector<std::string_view>;

// Blanks are spaces, tabs and no-break spaces.
std::string_view without_blanks_around(std::string_view text);
void split_at_blanks(std::string_view text, Words& words);
// Removes the first line from `text`, and returns it.
std::string_view take_line(std::string_view& text);
// Blank, a comment, or the fence around text that was copied from Markdown.
bool says_nothing(std::string_view line);
std::string in_lower_case(std::string_view text);
bool among(std::string_view word, std::initializer_list<std::string_view> words);

// A finite number, and nothing else.
std::optional<double> parse_number(std::string_view text);
// The seconds in H:MM:SS or D:HH:MM:SS, perhaps with a fraction.
std::optional<double> parse_clock(std::string_view text);
// The time since 1970 of a date, then T or a space and HH:MM[:SS[.fraction]], then perhaps AM or
// PM, then perhaps Z or an offset. Without either it counts as UTC. Unless `order` is given, a date
// such as 01/02/2024 gives nothing.
std::optional<Time> parse_timestamp(std::string_view text, DateOrder order);
// In one order or the other.
bool is_timestamp(std::string_view text);

// A line of a file. It is cheap to make, and its checks throw InputError.
struct Place {
  std::string_view file;
  std::size_t line = 0;

  Origin origin() const { return {std::string(file), line}; }
  [[noreturn]] void reject(std::string_view cause, std::string_view fix) const;

  // `value` is what `text` was read as.
  double within(std::optional<double> value, std::string_view text, std::string_view what,
                double least, double greatest) const;
  double coordinate(std::string_view text) const;
  Time time(std::string_view text) const;
  // Checks the name of a further node, and that there is room for it.
  void admit_node(std::string_view name, std::size_t nodes_so_far) const;
};

}  // namespace tps
