#include "tps/wired/description.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "tps/scenario/path_pattern.h"
#include "tps/wired/elements.h"

namespace tps::wired {
namespace {

std::string checked_name(std::string_view name, const Origin& origin) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  if (name.empty() || std::isalpha(static_cast<unsigned char>(name.front())) == 0 ||
      !std::ranges::all_of(name, is_plain)) {
    throw InputError(origin, in_quotes(name) + " cannot be a name",
                     "start with a letter, and go on with letters, digits, _ or -");
  }
  return std::string(name);
}

// Keeps the earliest line of something that is written on several.
void note_origin(Origin& kept, const Origin& seen) {
  if (kept.source.empty() || (seen.source == kept.source && seen.line < kept.line)) {
    kept = seen;
  }
}

// `steps` are those of the key after the definition's own name.
void add_key(Definition& definition, std::span<const std::string_view> steps,
             const Setting& setting) {
  note_origin(definition.origin, setting.origin);
  const std::string_view section = steps.empty() ? "" : steps.front();
  if (steps.size() == 1 && section == "stand_in") {
    definition.stand_in = setting;
  } else if (steps.size() == 2 && (section == "parameters" || section == "ports")) {
    Settings& named = section == "ports" ? definition.ports : definition.parameters;
    named[checked_name(steps[1], setting.origin)] = setting;
  } else if (steps.size() == 3 && (section == "parts" || section == "links")) {
    auto& elements = section == "parts" ? definition.parts : definition.links;
    Element& element = elements[checked_name(steps[1], setting.origin)];
    element.keys[std::string(steps[2])] = setting;
    note_origin(element.origin, setting.origin);
  } else {
    throw InputError(
        setting.origin,
        fmt::format("{} cannot have this key under {}", in_quotes(definition.name),
                    in_quotes(section)),
        "it has parts.NAME.KEY, links.NAME.KEY, ports.NAME, parameters.NAME and stand_in");
  }
}

}  // namespace

const std::string& text_of(const Setting& setting, std::string_view key) {
  const auto* text = std::get_if<std::string>(&setting.value);
  if (text == nullptr) {
    throw InputError(setting.origin, fmt::format("{} = {} is no name", key, to_toml(setting.value)),
                     "give one in quotes");
  }
  return *text;
}

void fill_in(Setting& setting, const Settings& parameters, std::string_view owner) {
  const auto* text = std::get_if<std::string>(&setting.value);
  if (text == nullptr || !text->starts_with('$')) {
    return;
  }
  const auto parameter = [&](const std::string& name) -> const Setting& {
    const auto found = parameters.find(name);
    if (found == parameters.end()) {
      throw InputError(setting.origin,
                       fmt::format("there is no parameter {}", in_quotes("$" + name)),
                       fmt::format("{} has {}", owner, names_of(parameters)));
    }
    return found->second;
  };
  const std::size_t bracket = text->ends_with(']') ? text->find('[') : std::string::npos;
  if (bracket == std::string::npos) {
    setting = parameter(text->substr(1));
    return;
  }
  const Setting& list = parameter(text->substr(1, bracket - 1));
  const std::string chooser = text->substr(bracket + 1, text->size() - bracket - 2);
  const auto* items = std::get_if<std::vector<double>>(&list.value);
  if (items == nullptr) {
    throw InputError(setting.origin, in_quotes(*text) + " chooses from no list",
                     "make that parameter a list of numbers");
  }
  const auto* number = std::get_if<std::int64_t>(&parameter(chooser).value);
  if (number == nullptr || *number < 1 || *number > std::ssize(*items)) {
    throw InputError(
        parameter(chooser).origin,
        fmt::format("{} = {} is out of range", chooser, to_toml(parameter(chooser).value)),
        fmt::format("give a whole number from 1 to {}", items->size()));
  }
  setting = {(*items)[*number - 1], list.origin, {}, setting.layer};
}

void fill_in_flows(Settings& scenario) {
  const Settings parameters = Parameters(scenario).take_keys_under("network.parameters.");
  for (auto& [key, setting] : scenario) {
    if (!parameters.empty() && (key.starts_with("flow.") || key.starts_with("traffic."))) {
      fill_in(setting, parameters, "network");
    }
  }
}

bool Description::is_given(const Parameters& parameters) {
  return parameters.has_keys_under("network.") || parameters.has_keys_under("define.");
}

Description::Description(Parameters& parameters) : network{"network"} {
  for (const auto& [key, setting] : parameters.take_keys_under("network.")) {
    add_key(network, steps_of(key), setting);
  }
  for (const auto& [key, setting] : parameters.take_keys_under("define.")) {
    const std::vector<std::string_view> steps = steps_of(key);
    const std::string name = checked_name(steps.front(), setting.origin);
    if (kind_named(name) || name == kLatencyStandIn) {
      throw InputError(setting.origin, in_quotes(name) + " is built in",
                       "give the definition another name");
    }
    add_key(definitions.try_emplace(name, Definition{name}).first->second,
            std::span(steps).subspan(1), setting);
  }
  if (network.parts.empty() || network.stand_in) {
    throw InputError(network.stand_in ? network.stand_in->origin : parameters.origin("network"),
                     "[network] needs parts, and cannot have a stand-in",
                     "list them under [network.parts]");
  }
  for (const auto& [key, setting] : parameters.take_keys_under("part.")) {
    const std::size_t dot = key.rfind('.');
    overrides.push_back({key.substr(0, dot), key.substr(dot + 1), setting});
  }
  // The narrower pattern wins, whichever file or flag it came from.
  std::ranges::stable_sort(overrides, std::greater(), [](const Override& each) {
    return std::ranges::count(each.pattern, '*');
  });
}

const Definition& Description::definition(const std::string& name, const Origin& named_at) const {
  if (const auto found = definitions.find(name); found != definitions.end()) {
    return found->second;
  }
  std::vector<std::string> known(kKindNames.begin(), kKindNames.end());
  known.emplace_back(kLatencyStandIn);
  for (const auto& [defined, unused] : definitions) {
    known.push_back(defined);
  }
  const std::string meant = likely_meant(name, known);
  throw InputError(named_at, fmt::format("there is no definition {}", in_quotes(name)),
                   meant.empty() || meant == name ? fmt::format("add a table [define.{}]", name)
                                                  : fmt::format("did you mean '{}'?", meant));
}

}  // namespace tps::wired
