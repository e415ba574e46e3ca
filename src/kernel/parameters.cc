#include "tps/kernel/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <set>

namespace tps {
namespace {

using Text = std::string_view;

std::string describe(Limits limits) {
  return fmt::format("{} to {}", limits.least, limits.greatest);
}

template <class T>
std::string describe(const Default<T>& fallback, const Value& value) {
  return fallback.formula.empty() ? to_toml(value) : std::string(fallback.formula);
}

[[noreturn]] void reject(const Declaration& parameter, const Setting& setting, Text problem,
                         Text wanted) {
  throw InputError(setting.origin,
                   fmt::format("{} = {} {}", parameter.key, to_toml(setting.value), problem),
                   fmt::format("give {}", wanted));
}

std::string wanted_number(const Declaration& parameter, Text kind) {
  const std::string unit = parameter.unit.empty() ? "" : fmt::format(" ({})", parameter.unit);
  return fmt::format("{} from {}{}", kind, parameter.allowed, unit);
}

double within(Limits limits, double value, const Declaration& parameter, const Setting& setting,
              Text kind) {
  if (std::isnan(value) || value < limits.least || value > limits.greatest) {
    reject(parameter, setting, "is out of range", wanted_number(parameter, kind));
  }
  return value;
}

double number_of(const Declaration& parameter, const Setting& setting, Limits limits, Text kind) {
  if (const auto* whole = std::get_if<std::int64_t>(&setting.value)) {
    return within(limits, static_cast<double>(*whole), parameter, setting, kind);
  }
  if (const auto* real = std::get_if<double>(&setting.value)) {
    return within(limits, *real, parameter, setting, kind);
  }
  reject(parameter, setting, "is not a number",
         wanted_number(parameter, kind) + ", without quotes or a unit");
}

std::string text_of(const Declaration& parameter, const Setting& setting, Text wanted) {
  if (const auto* whole = std::get_if<std::int64_t>(&setting.value)) {
    return std::to_string(*whole);
  }
  const auto* text = std::get_if<std::string>(&setting.value);
  if (text == nullptr || text->empty()) {
    reject(parameter, setting, "is not valid", wanted);
  }
  return *text;
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(),
                         [](unsigned char letter) { return std::tolower(letter); });
  return text;
}

Text last_part(Text key) {
  return key.substr(key.rfind('.') + 1);
}

std::string fix_for_unknown(Text key, const std::vector<std::string>& known) {
  std::string meant = likely_meant(key, known);
  if (meant.empty()) {  // perhaps the right name in the wrong table
    const auto same_name = std::ranges::find(known, last_part(key), last_part);
    meant = same_name == known.end() ? "" : *same_name;
  }
  if (!meant.empty()) {
    return fmt::format("did you mean '{}'?", meant);
  }
  const std::string as_table = fmt::format("{}.", key);
  const auto inside =
      std::ranges::find_if(known, [&](Text other) { return other.starts_with(as_table); });
  if (inside != known.end()) {
    return fmt::format("it is a table, with keys such as '{}'", *inside);
  }
  return "tpsrun --list-parameters shows the keys";
}

}  // namespace

Declaration& Parameters::declare(Text key, Text unit, std::string fallback, std::string allowed,
                                 Text meaning) {
  return declarations_.emplace_back(Declaration{std::string(key), std::string(unit),
                                                std::move(fallback), std::move(allowed),
                                                std::string(meaning), std::nullopt});
}

bool Parameters::flag(Text key, bool fallback, Text meaning) {
  Declaration& parameter = declare(key, "", to_toml(fallback), "true, false", meaning);
  const Setting* setting = given(key);
  if (setting != nullptr && !std::holds_alternative<bool>(setting->value)) {
    reject(parameter, *setting, "is not a truth value", "true or false");
  }
  const bool value = setting != nullptr ? std::get<bool>(setting->value) : fallback;
  parameter.value = value;
  return value;
}

double Parameters::number(Text key, Text unit, Default<double> fallback, Limits limits,
                          Text meaning) {
  const double value =
      optional_number(key, unit, describe(fallback, fallback.value), limits, meaning)
          .value_or(fallback.value);
  declarations_.back().value = value;
  return value;
}

std::int64_t Parameters::integer(Text key, Text unit, Default<std::int64_t> fallback, Limits limits,
                                 Text meaning) {
  Declaration& parameter =
      declare(key, unit, describe(fallback, fallback.value), describe(limits), meaning);
  std::int64_t value = fallback.value;
  if (const Setting* setting = given(key)) {
    const double real = number_of(parameter, *setting, limits, "a whole number");
    if (real != std::floor(real)) {
      reject(parameter, *setting, "has a fraction", wanted_number(parameter, "a whole number"));
    }
    value = static_cast<std::int64_t>(real);
  }
  parameter.value = value;
  return value;
}

std::uint32_t Parameters::count(Text key, Text unit, std::uint32_t fallback, Limits limits,
                                Text meaning) {
  return static_cast<std::uint32_t>(integer(key, unit, fallback, limits, meaning));
}

Limit Parameters::limit(Text key, Text unit, std::uint32_t fallback, Limits limits, Text meaning) {
  const std::uint32_t value = count(key, unit, fallback, limits, meaning);
  declarations_.back().witnessed = true;
  return {Limit::id_of(key), value};
}

Time Parameters::seconds(Text key, Default<double> fallback, Limits limits, Text meaning) {
  return from_seconds(number(key, "s", fallback, limits, meaning));
}

Seed Parameters::seed(Text key, Default<Seed> fallback, Text meaning) {
  constexpr Limits kExactInADouble{0, 9e15};
  const Default<std::int64_t> whole(static_cast<std::int64_t>(fallback.value), fallback.formula);
  return static_cast<Seed>(integer(key, "", whole, kExactInADouble, meaning));
}

Parameters::Pair Parameters::pair(Text key, Text unit, Default<Pair> fallback, Limits limits,
                                  Text meaning) {
  constexpr Text kKind = "two numbers, as in [1, 2], each";
  Pair value = fallback.value;
  Declaration& parameter = declare(key, unit, describe(fallback, std::vector{value[0], value[1]}),
                                   describe(limits), meaning);
  if (const Setting* setting = given(key)) {
    const auto* list = std::get_if<std::vector<double>>(&setting->value);
    if (list == nullptr) {
      value.fill(number_of(parameter, *setting, limits, kKind));
    } else if (list->size() == value.size()) {
      value = {within(limits, list->front(), parameter, *setting, kKind),
               within(limits, list->back(), parameter, *setting, kKind)};
    } else {
      reject(parameter, *setting, "is not a pair", wanted_number(parameter, kKind));
    }
  }
  parameter.value = std::vector{value[0], value[1]};
  return value;
}

std::size_t Parameters::choice(Text key, Text fallback, const std::vector<std::string>& words,
                               Text meaning) {
  Declaration& parameter =
      declare(key, "", std::string(fallback), fmt::format("{}", fmt::join(words, ", ")), meaning);
  std::string word(fallback);
  if (const Setting* setting = given(key)) {
    const std::string wanted = "one of " + parameter.allowed;
    word = lower_case(text_of(parameter, *setting, wanted));
    if (std::ranges::find(words, word) == words.end()) {
      const std::string meant = likely_meant(word, words);
      reject(parameter, *setting, "is not known",
             meant.empty() ? wanted : fmt::format("{} (did you mean '{}'?)", wanted, meant));
    }
  }
  parameter.value = word;
  return std::ranges::find(words, word) - words.begin();
}

std::optional<double> Parameters::optional_number(Text key, Text unit, Text fallback, Limits limits,
                                                  Text meaning) {
  Declaration& parameter = declare(key, unit, std::string(fallback), describe(limits), meaning);
  const Setting* setting = given_unless_auto(key);
  if (setting == nullptr) {
    return std::nullopt;
  }
  const double value = number_of(parameter, *setting, limits, "a number");
  parameter.value = value;
  return value;
}

std::optional<Time> Parameters::optional_seconds(Text key, Text fallback, Limits limits,
                                                 Text meaning) {
  const std::optional<double> value = optional_number(key, "s", fallback, limits, meaning);
  return value ? std::optional(from_seconds(*value)) : std::nullopt;
}

std::optional<double> Parameters::optional_share(Text key, Text fallback, Limits limits,
                                                 Text meaning) {
  const auto found = settings_.find(key);
  if (found != settings_.end()) {
    const auto* text = std::get_if<std::string>(&found->second.value);
    if (const auto share = text != nullptr ? parse_share(*text) : std::nullopt) {
      found->second.value = *share;
    }
  }
  return optional_number(key, "fraction, or \"5%\"", fallback, limits, meaning);
}

std::optional<std::string> Parameters::optional_name(Text key, Text fallback, Text meaning) {
  Declaration& parameter = declare(key, "", std::string(fallback), "a name or number", meaning);
  const Setting* setting = given(key);
  if (setting == nullptr) {
    return std::nullopt;
  }
  const std::string name = text_of(parameter, *setting, "a name in quotes, or a whole number");
  parameter.value = name;
  return name;
}

std::optional<std::vector<std::string>> Parameters::optional_names(Text key, Text fallback,
                                                                   Text meaning) {
  Declaration& parameter = declare(key, "", std::string(fallback), "names or numbers", meaning);
  const Setting* setting = given(key);
  if (setting == nullptr) {
    return std::nullopt;
  }
  std::vector<std::string> names;
  if (const auto* texts = std::get_if<std::vector<std::string>>(&setting->value)) {
    names = *texts;
  } else if (const auto* numbers = std::get_if<std::vector<double>>(&setting->value)) {
    std::ranges::transform(*numbers, std::back_inserter(names),
                           [](double each) { return to_toml(each); });
  } else {
    names = {text_of(parameter, *setting, "a name in quotes, or a list of them")};
  }
  parameter.value = names;
  return names;
}

std::optional<std::vector<double>> Parameters::optional_numbers(Text key, Text unit,
                                                                std::size_t count, Limits limits,
                                                                Text meaning) {
  Declaration& parameter = declare(key, unit, "none", describe(limits), meaning);
  const Setting* setting = given(key);
  if (setting == nullptr) {
    return std::nullopt;
  }
  const std::string kind = fmt::format("a list of {} numbers, each", count);
  const auto* list = std::get_if<std::vector<double>>(&setting->value);
  if (list == nullptr || list->size() != count) {
    reject(parameter, *setting, "is not valid", wanted_number(parameter, kind));
  }
  for (const double each : *list) {
    within(limits, each, parameter, *setting, kind);
  }
  parameter.value = *list;
  return *list;
}

bool Parameters::has_keys_under(Text prefix) const {
  const auto first = settings_.lower_bound(prefix);
  return first != settings_.end() && first->first.starts_with(prefix);
}

Settings Parameters::take_keys_under(Text prefix) {
  Settings taken;
  for (auto next = settings_.lower_bound(prefix);
       next != settings_.end() && next->first.starts_with(prefix); ++next) {
    taken[next->first.substr(prefix.size())] = *take_key(next->first);
  }
  return taken;
}

const Setting* Parameters::take_key(Text key) {
  const Setting* setting = given(key);
  declare(key, "", "", "", "").value =
      setting != nullptr ? std::optional(setting->value) : std::nullopt;
  return setting;
}

std::optional<std::filesystem::path> Parameters::optional_file(Text key, Text meaning) {
  Declaration& parameter = declare(key, "", "none", "a path", meaning);
  const Setting* setting = given(key);
  if (setting == nullptr) {
    return std::nullopt;
  }
  const std::filesystem::path written = text_of(parameter, *setting, "a path in quotes");
  const auto holder = std::ranges::find_if(setting->folders, [&](const auto& folder) {
    std::error_code unreadable;
    return std::filesystem::exists(folder / written, unreadable);
  });
  std::filesystem::path file = written;
  if (!setting->folders.empty()) {
    file = (holder != setting->folders.end() ? *holder : setting->folders.front()) / written;
  }
  parameter.value = std::filesystem::absolute(file).string();
  return file;
}

const Setting* Parameters::given(Text key) const {
  const auto found = settings_.find(key);
  return found == settings_.end() ? nullptr : &found->second;
}

const Setting* Parameters::given_unless_auto(Text key) const {
  const Setting* setting = given(key);
  return setting != nullptr && setting->value == Value(std::string("auto")) ? nullptr : setting;
}

Origin Parameters::origin(Text key) const {
  const Setting* setting = given(key);
  return setting != nullptr ? setting->origin : default_origin_;
}

std::size_t Parameters::table_count(Text array) const {
  std::size_t tables = 0;
  while (has_keys_under(fmt::format("{}.{}.", array, tables))) {
    ++tables;
  }
  return tables;
}

void Parameters::reject_unknown_keys() const {
  std::vector<std::string> known;
  known.reserve(declarations_.size());
  for (const Declaration& parameter : declarations_) {
    known.push_back(parameter.key);
  }
  const std::set<Text> lookup(known.begin(), known.end());
  for (const auto& [key, setting] : settings_) {
    if (!lookup.contains(key)) {
      throw InputError(setting.origin, "unknown key " + in_quotes(key),
                       fix_for_unknown(key, known));
    }
  }
}

void Parameters::withdraw(Text key) {
  for (Declaration& parameter : declarations_) {
    if (parameter.key == key) {
      parameter.value.reset();
    }
  }
}

std::optional<double> parse_share(std::string_view text) {
  const bool percent = text.ends_with('%');
  text.remove_suffix(percent ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return percent ? value / 100 : value;
}

}  // namespace tps
