#pragma once

#include <map>

#include <fmt/format.h>
#include "tps/kernel/parameters.h"

namespace tps::wired {

inline constexpr std::string_view kLatencyStandIn = "latency";

// The keys of one part or link, as written. A value may still be "$name", a parameter.
struct Element {
  Settings keys;
  Origin origin;
};

// [network], or one [define.NAME].
struct Definition {
  std::string name;
  Origin origin;
  Settings parameters;  // with their defaults
  Settings ports;
  std::map<std::string, Element> parts;
  std::map<std::string, Element> links;
  std::optional<Setting> stand_in;
};

// part.PATTERN.KEY = VALUE
struct Override {
  std::string pattern;
  std::string key;
  Setting setting;
};

// A wired network as the scenario writes it, before its definitions are expanded.
struct Description {
  static bool is_given(const Parameters& parameters);
  // Takes the keys under network, define and part. Throws InputError.
  explicit Description(Parameters& parameters);

  // Throws InputError.
  const Definition& definition(const std::string& name, const Origin& named_at) const;

  Definition network;
  std::map<std::string, Definition> definitions;
  std::vector<Override> overrides;  // later ones win
};

// Replaces "$name" by that parameter, and "$name[other]" by the item of that list which the other
// parameter numbers, from 1. `owner` is for messages. Throws InputError.
void fill_in(Setting& setting, const Settings& parameters, std::string_view owner);
// The same, with those of [network], for all keys of the flows.
void fill_in_flows(Settings& scenario);

// For messages, as in "[a, b]".
template <class Map>
std::string names_of(const Map& named) {
  std::vector<std::string> names;
  names.reserve(named.size());
  for (const auto& [name, unused] : named) {
    names.push_back(name);
  }
  return fmt::format("[{}]", fmt::join(names, ", "));
}

// The setting as a name or path. Throws InputError.
const std::string& text_of(const Setting& setting, std::string_view key);

}  // namespace tps::wired
