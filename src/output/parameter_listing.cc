#include "tps/output/parameter_listing.h"

#include <fmt/format.h>

#include <algorithm>

#include "tps/scenario/path_pattern.h"

namespace tps {
namespace {

// The parameters of one TOML table.
struct Section {
  std::string prefix;  // of their keys
  std::vector<const Declaration*> parameters;

  std::string header() const {
    std::vector<std::string_view> steps = steps_of(prefix);
    steps.pop_back();
    if (steps.front() == "flow" || steps.front() == "substitute") {
      return fmt::format("[[{}]]", steps.front());
    }
    std::ranges::replace(steps, "*", "\"*\"");
    return fmt::format("[{}]", fmt::join(steps, "."));
  }
};

// The first section holds the keys outside any table.
std::vector<Section> sections_of(std::span<const Declaration> parameters) {
  std::vector<Section> sections(1);
  std::map<std::string, std::size_t> numbers{{"", 0}};
  for (const Declaration& parameter : parameters) {
    const std::string prefix = parameter.key.substr(0, parameter.key.rfind('.') + 1);
    const auto [number, is_new] = numbers.try_emplace(prefix, sections.size());
    if (is_new) {
      sections.push_back({prefix});
    }
    sections[number->second].parameters.push_back(&parameter);
  }
  return sections;
}

}  // namespace

std::string parameter_tables(std::span<const Declaration> parameters) {
  std::string text;
  for (const Section& section : sections_of(parameters)) {
    text +=
        section.prefix.empty() ? "# Parameters\n" : fmt::format("\n## `{}`\n", section.header());
    text += "\n| Key | Unit | Default | Allowed | Meaning |\n|---|---|---|---|---|\n";
    for (const Declaration* parameter : section.parameters) {
      text += fmt::format("| `{}` | {} | {} | {} | {} |\n",
                          parameter->key.substr(section.prefix.size()), parameter->unit,
                          parameter->fallback, parameter->allowed, parameter->meaning);
    }
  }
  return text;
}

std::string resolved_scenario(std::span<const Declaration> parameters) {
  std::string text = "# Written by tps " TPS_VERSION ". tpsrun on this file repeats the run.\n";
  for (const Section& section : sections_of(parameters)) {
    text += section.prefix.empty() ? "" : fmt::format("\n{}\n", section.header());
    for (const Declaration* parameter : section.parameters) {
      if (parameter->value) {
        text += fmt::format("{} = {}\n", parameter->key.substr(section.prefix.size()),
                            to_toml(*parameter->value));
      }
    }
  }
  return text;
}

}  // namespace tps
