#include "tps/scenario/formats/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include "tps/scenario/track.h"

namespace tps {
namespace {

bool is_space(char letter) {
  return letter == ' ' || letter == '\t';
}

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

std::size_t leading_blank(std::string_view text) {
  if (text.starts_with(kNoBreakSpace)) {
    return kNoBreakSpace.size();
  }
  return !text.empty() && is_space(text.front()) ? 1 : 0;
}

bool is_printable_utf8(std::string_view text) {
  int continuations = 0;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool continues = (code & 0xc0) == 0x80;
    if (code < 0x20 || code > 0xf4 || continues != (continuations > 0)) {
      return false;
    }
    continuations = continues ? continuations - 1 : std::max(0, std::countl_one(code) - 1);
  }
  return continuations == 0;
}

// Reads the fields of a date or a time from left to right, and remembers any mismatch.
class FieldReader {
 public:
  explicit FieldReader(std::string_view text) : rest_(text) {}

  bool matched_all() const { return sound_ && rest_.empty(); }
  bool at_digit() const { return !rest_.empty() && is_digit(rest_.front()); }

  bool skip(std::string_view any_of) {
    const bool found = !rest_.empty() && any_of.find(rest_.front()) != std::string_view::npos;
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  void expect(std::string_view any_of) { sound_ &= skip(any_of); }

  int number(int most_digits, int greatest) {
    sound_ &= at_digit();
    int value = 0;
    for (; most_digits > 0 && at_digit(); --most_digits, rest_.remove_prefix(1)) {
      value = 10 * value + (rest_.front() - '0');
    }
    sound_ &= value <= greatest;
    return value;
  }

  // Jan is 1.
  int month_name() {
    constexpr std::array<std::string_view, 12> kNames{"jan", "feb", "mar", "apr", "may", "jun",
                                                      "jul", "aug", "sep", "oct", "nov", "dec"};
    const std::string name = in_lower_case(rest_.substr(0, kNames[0].size()));
    const auto found = std::ranges::find(kNames, name);
    sound_ &= found != kNames.end();
    rest_.remove_prefix(name.size());
    return static_cast<int>(found - kNames.begin()) + 1;
  }

  Time fraction() {
    Time sum{};
    if (skip(".,")) {
      for (Time digit = std::chrono::milliseconds(100); at_digit(); digit /= 10) {
        sum += digit * number(1, 9);
      }
    }
    return sum;
  }

 private:
  std::string_view rest_;
  bool sound_ = true;
};

// 2024-03-31, 31.03.2024 and 31 Mar 2024 have one reading; 01/02/2024 has one in each order.
std::chrono::year_month_day read_date(FieldReader& fields, bool month_first) {
  using namespace std::chrono;
  constexpr int kLastYear = 2100;
  constexpr int kLastDay = 31;
  const int first = fields.number(4, kLastYear);
  const bool dotted = fields.skip(".");
  const bool spaced = fields.skip(" ");
  if (!dotted && !spaced) {
    fields.expect("-/");
  }
  const bool named = !fields.at_digit() || (spaced && !dotted);
  const int second = named ? fields.month_name() : fields.number(2, kLastDay);
  fields.expect("-/. ");
  if (first > kLastDay) {
    return {year(first), month(second), day(fields.number(2, kLastDay))};
  }
  const int last = fields.number(4, kLastYear);
  const year in_year(last < 100 ? 2000 + last : last);
  return month_first && !dotted && !named ? in_year / first / second : in_year / second / first;
}

Time read_time_of_day(FieldReader& fields) {
  Time time = std::chrono::hours(fields.number(2, 24));
  fields.expect(":");
  time += std::chrono::minutes(fields.number(2, 59));
  if (fields.skip(":")) {
    time += std::chrono::seconds(fields.number(2, 60));
    time += fields.fraction();
  }
  fields.skip(" ");
  if (const bool afternoon = fields.skip("Pp"); afternoon || fields.skip("Aa")) {
    constexpr Time kHalfDay = std::chrono::hours(12);
    fields.expect("Mm");
    time = time % kHalfDay + (afternoon ? kHalfDay : Time{});
  }
  const bool east = fields.skip("+");
  if (east || fields.skip("-")) {
    Time offset = std::chrono::hours(fields.number(2, 23));
    fields.skip(":");
    offset += std::chrono::minutes(fields.at_digit() ? fields.number(2, 59) : 0);
    return east ? time - offset : time + offset;
  }
  fields.skip("Zz");
  return time;
}

std::optional<Time> read_timestamp(std::string_view text, bool month_first) {
  using namespace std::chrono;
  FieldReader fields(text);
  const year_month_day date = read_date(fields, month_first);
  const Time time = fields.skip("Tt ") ? read_time_of_day(fields) : Time{};
  if (!fields.matched_all() || !date.ok() || date.year() < year(1970)) {
    return std::nullopt;
  }
  return sys_days(date).time_since_epoch() + time;
}

}  // namespace

std::string_view without_blanks_around(std::string_view text) {
  while (const std::size_t length = leading_blank(text)) {
    text.remove_prefix(length);
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

void split_at_blanks(std::string_view text, Words& words) {
  words.clear();
  while (!text.empty()) {
    std::size_t length = 0;
    while (length < text.size() && leading_blank(text.substr(length)) == 0) {
      ++length;
    }
    if (length > 0) {
      words.push_back(text.substr(0, length));
    }
    text.remove_prefix(length + leading_blank(text.substr(length)));
  }
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool says_nothing(std::string_view line) {
  line = without_blanks_around(line);
  return line.empty() || line.starts_with('#') || line.starts_with("```");
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return lower;
}

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<double> parse_number(std::string_view text) {
  text.remove_prefix(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

std::optional<double> parse_clock(std::string_view text) {
  FieldReader fields(text);
  double hours = fields.number(4, 9999);
  if (std::ranges::count(text, ':') == 3) {
    fields.expect(":");
    hours = 24 * hours + fields.number(2, 23);
  }
  fields.expect(":");
  const double minutes = 60 * hours + fields.number(2, 59);
  fields.expect(":");
  const double whole_seconds = 60 * minutes + fields.number(2, 59);
  const double seconds = whole_seconds + to_seconds(fields.fraction());
  return fields.matched_all() ? std::optional(seconds) : std::nullopt;
}

std::optional<Time> parse_timestamp(std::string_view text, DateOrder order) {
  if (order != DateOrder::automatic) {
    return read_timestamp(text, order == DateOrder::month_first);
  }
  const std::optional<Time> day_first = read_timestamp(text, false);
  const std::optional<Time> month_first = read_timestamp(text, true);
  if (day_first && month_first && day_first != month_first) {
    return std::nullopt;
  }
  return day_first ? day_first : month_first;
}

bool is_timestamp(std::string_view text) {
  return read_timestamp(text, false) || read_timestamp(text, true);
}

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

Time Place::time(std::string_view text) const {
  return from_seconds(within(parse_number(text), text, "time", -kLongestSeconds, kLongestSeconds));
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
