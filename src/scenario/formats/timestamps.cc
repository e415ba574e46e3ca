#include "tps/scenario/formats/timestamps.h"

#include <algorithm>
#include <array>

#include "tps/scenario/formats/words.h"

namespace tps {
namespace {

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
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

}  // namespace tps
