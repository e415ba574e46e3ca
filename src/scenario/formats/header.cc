#include "tps/scenario/formats/header.h"

#include <algorithm>

namespace tps {
namespace {

bool is_unit(std::string_view word) {
  return among(
      in_lower_case(word),
      {"s",      "sec",    "secs",      "seconds", "ms",      "msec", "millis", "milliseconds",
       "us",     "µs",     "ns",        "min",     "minutes", "h",    "hours",  "m",
       "meters", "metres", "km",        "cm",      "mm",      "ft",   "deg",    "degrees",
       "°",      "b",      "bytes",     "bits",    "kb",      "pps",  "hz",     "bps",
       "kbps",   "mbps",   "packets/s", "1/s",     "utc"});
}

std::string letters_and_digits(std::string_view text) {
  std::string kept = in_lower_case(text);
  std::erase_if(kept, [](char letter) {
    return (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  });
  return kept;
}

// Also those of East Asian keyboards.
std::string with_round_brackets(std::string_view title) {
  std::string text(title);
  for (const auto& [other, round] : {std::pair<std::string_view, const char*>("[", "("),
                                     {"]", ")"},
                                     {"（", "("},
                                     {"）", ")"},
                                     {"［", "("},
                                     {"］", ")"}}) {
    if (const std::size_t at = text.find(other); at != std::string::npos) {
      text.replace(at, other.size(), round);
    }
  }
  return text;
}

// Splits "time (s)" into "time " and "s".
std::pair<std::string, std::string> outside_and_inside_brackets(std::string_view title) {
  const std::string text = with_round_brackets(title);
  const std::size_t open = std::min(text.find('('), text.size());
  const std::string inside = text.substr(std::min(open + 1, text.size()));
  return {text.substr(0, open),
          std::string(without_blanks_around(inside.substr(0, inside.find(')'))))};
}

// After a blank, _, -, / or ., or at the capital of timeMs.
std::size_t start_of_last_word(std::string_view text) {
  for (std::size_t at = text.size(); at-- > 1;) {
    const bool capital = text[at] >= 'A' && text[at] <= 'Z' && text[at - 1] >= 'a';
    if (capital || std::string_view(" _-/.").find(text[at - 1]) != std::string_view::npos) {
      return at;
    }
  }
  return 0;
}

}  // namespace

Header::Header(const Words& titles) {
  for (const std::string_view text : titles) {
    const auto [outside, unit] = outside_and_inside_brackets(text);
    Title title{std::string(text), letters_and_digits(outside), unit};
    const std::size_t last_word = start_of_last_word(outside);
    if (last_word > 0 && unit.empty() && is_unit(outside.substr(last_word))) {
      title.name_before_unit = letters_and_digits(outside.substr(0, last_word));
      title.last_word = outside.substr(last_word);
    }
    titles_.push_back(std::move(title));
  }
}

std::vector<Column> Header::find(Names names) const {
  std::vector<Column> found;
  for (const std::string_view name : names) {
    for (std::size_t position = 0; position < size(); ++position) {
      const Title& title = titles_[position];
      if (title.name == name) {
        found.push_back({position, title.text, title.unit});
      } else if (title.name_before_unit == name) {
        found.push_back({position, title.text, title.last_word});
      }
    }
    if (!found.empty()) {
      break;
    }
  }
  return found;
}

bool Header::is_repeated_by(const Words& row) const {
  return std::ranges::equal(row, titles_, {}, {}, &Title::text);
}

bool Header::take_units_from(const Words& row) {
  std::vector<std::string> units;
  for (const std::string_view cell : row) {
    if (cell.find_first_of("0123456789") != std::string_view::npos && !is_unit(cell)) {
      return false;
    }
    const auto [outside, inside] = outside_and_inside_brackets(cell);
    const bool is_dash = cell.find_first_not_of("-=") == std::string_view::npos;
    units.push_back(is_dash ? "" : inside.empty() ? outside : inside);
  }
  if (std::ranges::none_of(units, is_unit) && !std::ranges::all_of(units, &std::string::empty)) {
    return false;
  }
  for (std::size_t position = 0; position < std::min(size(), units.size()); ++position) {
    if (!units[position].empty()) {
      titles_[position].unit = units[position];
    }
  }
  return true;
}

}  // namespace tps
