#include "amounts.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "tps/kernel/input_error.h"

namespace tps {
namespace {

using Units = std::map<std::string, double>;

// A bare number is refused, since a wrong guess at its unit would empty a store. 0 needs none.
double parse_amount(const std::string& flag, const std::string& text, const Units& units,
                    std::string_view fix) {
  constexpr double kGreatest = 1e18;
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string unit(end);
  std::erase(unit, ' ');
  const auto found = units.find(unit);
  if (error != std::errc() || !(number >= 0)) {
    throw InputError({flag + " " + text}, "this does not start with a number from 0 up", fix);
  }
  if (found == units.end() && !(number == 0 && unit.empty())) {
    throw InputError({flag + " " + text}, "the unit is missing or unknown", fix);
  }
  return number == 0 ? 0 : std::min(number * found->second, kGreatest);
}

}  // namespace

std::chrono::duration<double> parse_age(const std::string& flag, const std::string& text) {
  constexpr double kDay = 86'400;
  const Units units{{"s", 1}, {"m", 60}, {"h", 3600}, {"d", kDay}, {"w", 7 * kDay}};
  return std::chrono::duration<double>(
      parse_amount(flag, text, units, "write 30d, or use s, m (minutes), h or w"));
}

std::uintmax_t parse_size(const std::string& flag, const std::string& text) {
  Units units{{"B", 1}, {"k", 1024}, {"kB", 1000}};
  double binary = 1;
  double decimal = 1;
  for (const std::string prefix : {"K", "M", "G", "T"}) {
    units[prefix] = units[prefix + "iB"] = binary *= 1024;
    units[prefix + "B"] = decimal *= 1000;
  }
  return static_cast<std::uintmax_t>(
      parse_amount(flag, text, units, "write 10G, or use B, K, M or T"));
}

Interval parse_window(const std::string& text) {
  const Origin origin{"--trace-window " + text};
  constexpr std::string_view kFix = "write seconds as in 100:110, or 100: for the rest of the run";
  const auto time_in = [&](std::string_view part, Time fallback) {
    double seconds = 0;
    const auto [end, error] = std::from_chars(part.begin(), part.end(), seconds);
    const bool valid =
        error == std::errc() && end == part.end() && seconds >= 0 && seconds <= kLongestSeconds;
    if (!valid && !part.empty()) {
      throw InputError(origin, in_quotes(part) + " is no time", kFix);
    }
    return valid ? from_seconds(seconds) : fallback;
  };
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) {
    throw InputError(origin, "this has no colon", kFix);
  }
  const Interval window{time_in(text.substr(0, colon), Time{}),
                        time_in(text.substr(colon + 1), kNever)};
  if (window.end <= window.begin) {
    throw InputError(origin, "this window is empty", kFix);
  }
  return window;
}

}  // namespace tps
