#include "tps/scenario/formats/clock.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "tps/scenario/formats/timestamps.h"

namespace tps {
namespace {

constexpr auto kTimeUnits = std::to_array<Unit>({{"s", 1},
                                                 {"sec", 1},
                                                 {"secs", 1},
                                                 {"second", 1},
                                                 {"seconds", 1},
                                                 {"utc", 1},
                                                 {"ms", 1e-3},
                                                 {"msec", 1e-3},
                                                 {"millis", 1e-3},
                                                 {"milliseconds", 1e-3},
                                                 {"us", 1e-6},
                                                 {"µs", 1e-6},
                                                 {"microseconds", 1e-6},
                                                 {"ns", 1e-9},
                                                 {"min", 60},
                                                 {"minutes", 60},
                                                 {"h", 3600},
                                                 {"hours", 3600},
                                                 {"d", 86400},
                                                 {"days", 86400}});

bool is_unix_time(double seconds) {
  return seconds >= kEarliestUnixSeconds && seconds <= kLatestUnixSeconds;
}

// The ranges of Unix times in these units do not overlap.
double unstated_seconds_per_unit(double value) {
  for (const double factor : {1e-3, 1e-6, 1e-9}) {
    if (is_unix_time(value * factor)) {
      return factor;
    }
  }
  return 1;
}

}  // namespace

Time exact_time(double seconds) {
  return std::abs(seconds) <= kLongestSeconds
             ? from_seconds(seconds)
             : std::chrono::microseconds(std::llround(seconds * 1e6));
}

std::optional<double> Clock::seconds_per_unit(const Column& column) const {
  const std::string& given = table_.options().time_unit;
  if (!given.empty()) {
    return table_.factor_of({.unit = given}, kTimeUnits);
  }
  return column.unit.empty() ? std::nullopt : std::optional(table_.factor_of(column, kTimeUnits));
}

std::optional<Time> Clock::timestamp(const Column& column) const {
  const std::string_view text = table_.cell(column);
  const std::optional<Time> time = parse_timestamp(text, table_.options().date_order);
  if (!time && is_timestamp(text)) {
    const bool is_stated = table_.options().date_order != DateOrder::automatic;
    table_.place().reject(
        fmt::format("the date in {} {}", in_quotes(text),
                    is_stated ? "is not in the stated order" : "can be read in two ways"),
        fmt::format(R"(set {}date_order to "day-first" or "month-first")",
                    table_.options().key_prefix));
  }
  return time;
}

Time Clock::read(const Column& column) const {
  const std::string_view text = table_.cell(column);
  const std::optional<double> value = table_.number(column);
  if (value || text.empty()) {
    const double factor =
        seconds_per_unit(column).value_or(unstated_seconds_per_unit(value.value_or(0)));
    return exact_time(
        value && is_unix_time(*value * factor)
            ? *value * factor
            : table_.number_within(column, factor, -kLongestSeconds, kLongestSeconds));
  }
  if (const std::optional<Time> dated = timestamp(column)) {
    return *dated;
  }
  const std::optional<double> of_day = parse_clock(text);
  const bool has_date = of_day && table_.is_filled(date_);
  const std::optional<Time> day = has_date ? timestamp(*date_) : Time{};
  if (!of_day || *of_day > kLongestSeconds || !day) {
    table_.place().reject(fmt::format("{} is no time", in_quotes(day ? text : table_.cell(*date_))),
                          "write seconds as in 12.5, or a date and time as in 2024-03-31T14:05:00");
  }
  return *day + from_seconds(*of_day);
}

// Rows may come in any order, so a step from evening to morning is only likely to be a new day.
void Clock::watch_for_midnight(Time time, const Column& column) {
  using namespace std::chrono_literals;
  const Time before = std::exchange(previous_, time);
  if (before < 24h && before - time > 18h && !passed_midnight_ &&
      parse_clock(table_.cell(column))) {
    passed_midnight_ = true;
    table_.warn(fmt::format("{} has no date, so it is read as earlier than the time before it",
                            in_quotes(table_.cell(column))),
                "if it is of the next day, add a column date, or count on as in 24:00:05");
  }
}

Time Clock::instant(const Column& column) {
  const Time time = read(column);
  if (to_seconds(time) <= kLongestSeconds) {
    has_plain_times_ = true;
    watch_for_midnight(time, column);
  } else {
    earliest_ = std::min(earliest_.value_or(time), time);
    latest_ = std::max(latest_, time);
  }
  if (earliest_ && (has_plain_times_ || to_seconds(latest_ - *earliest_) > kLongestSeconds)) {
    table_.place().reject(fmt::format("the time {} is over {} s from an earlier row's",
                                      in_quotes(table_.cell(column)), kLongestSeconds),
                          fmt::format("mend it, or set {}time_unit", table_.options().key_prefix));
  }
  return time;
}

Time Clock::length(const Column& column) const {
  return from_seconds(
      table_.number_within(column, seconds_per_unit(column).value_or(1), 0, kLongestSeconds));
}

}  // namespace tps
