#include "tps/scenario/substitution_keys.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/scenario/movement.h"
#include "tps/scenario/path_pattern.h"

namespace tps {
namespace {

constexpr Limits kAnyInstant{0, kLongestSeconds};
constexpr Limits kAnyPeriod{1e-6, kLongestSeconds};

void declare_schedule(Parameters& parameters, const std::string& prefix, SubstitutionRule& rule) {
  rule.window.begin =
      parameters.seconds(prefix + "start", 0, kAnyInstant, "When the stand-ins take over");
  rule.window.end =
      parameters.optional_seconds(prefix + "stop", "the end", kAnyInstant, "When they hand back")
          .value_or(kNever);
  if (rule.window.end < rule.window.begin) {
    throw InputError(parameters.origin(prefix + "stop"), "this rule stops before it starts",
                     "stop is a time in the run, not a length");
  }
  const auto period = parameters.optional_seconds(prefix + "every", "none", kAnyPeriod,
                                                  "Repeats the substitution with this period");
  const auto length = parameters.optional_seconds(prefix + "for", "none", kAnyPeriod,
                                                  "How long it lasts in each period");
  if (period.has_value() != length.has_value()) {
    throw InputError(parameters.origin(prefix + (period ? "every" : "for")),
                     "every and for belong together", "give both, as in every = 10 and for = 9");
  }
  rule.period = period.value_or(kNever);
  rule.length = length.value_or(kNever);
}

std::optional<Rectangle> declare_rectangle(Parameters& parameters, const std::string& key) {
  const auto corners = parameters.optional_numbers(
      key, "m", 4, {-kFarthestMetres, kFarthestMetres},
      "Wireless: only while the node is outside [left, bottom, right, top]");
  if (!corners) {
    return std::nullopt;
  }
  const Rectangle area{{corners->at(0)}, {corners->at(1)}, {corners->at(2)}, {corners->at(3)}};
  if (area.right < area.left || area.top < area.bottom) {
    throw InputError(parameters.origin(key), "this area is inside out",
                     "write [left, bottom, right, top]");
  }
  return area;
}

}  // namespace

SubstitutionKeys::SubstitutionKeys(Parameters& parameters, bool parts_have_positions) {
  const std::size_t count = parameters.table_count("substitute");
  for (std::size_t number = 0; number < count; ++number) {
    const std::string prefix = fmt::format("substitute.{}.", number);
    Listed& listed = listed_.emplace_back();
    listed.patterns = parameters.optional_names(
        prefix + "parts", "all", "Wireless nodes, or paths of sub-networks in which * is any step");
    listed.origin = parameters.origin(prefix + "parts");
    SubstitutionRule& rule = listed.rule;
    declare_schedule(parameters, prefix, rule);
    rule.packets_per_second_below = parameters.optional_number(
        prefix + "load_below", "packets/s", "none", {0, 1e12},
        "Only while fewer packets enter the sub-network, or leave the node");
    if (parts_have_positions) {
      rule.outside = declare_rectangle(parameters, prefix + "outside");
    }
    rule.check = parameters.seconds(prefix + "check", 1, kAnyPeriod,
                                    "How often load and place are looked at");
  }
}

SubstitutionRules SubstitutionKeys::rules_for(std::span<const std::string> part_names) const {
  SubstitutionRules rules;
  for (const Listed& listed : listed_) {
    if (part_names.empty()) {
      throw InputError(listed.origin, "no part of this network has a stand-in",
                       "give a definition one, as in stand_in = \"latency\"");
    }
    rules.push_back(listed.rule);
    if (!listed.patterns) {
      continue;
    }
    std::vector<std::uint32_t>& parts = rules.back().parts.emplace();
    for (const std::string& pattern : *listed.patterns) {
      const std::size_t before = parts.size();
      for (std::uint32_t part = 0; part < part_names.size(); ++part) {
        if (path_matches(pattern, part_names[part])) {
          parts.push_back(part);
        }
      }
      if (parts.size() == before) {
        throw InputError(listed.origin,
                         fmt::format("{} is no part with a stand-in", in_quotes(pattern)),
                         fmt::format("name one such as {}", in_quotes(part_names.front())));
      }
    }
    std::ranges::sort(parts);
    parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  }
  return rules;
}

}  // namespace tps
