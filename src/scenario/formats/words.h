#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

}  // namespace tps
