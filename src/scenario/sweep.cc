#include "tps/scenario/sweep.h"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <set>

#include "tps/scenario/formats/words.h"

namespace tps {
namespace {

// Not within brackets or quotes.
std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> items;
  std::size_t begin = 0;
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == separator && depth == 0 && !quoted)) {
      items.push_back(without_blanks_around(text.substr(begin, at - begin)));
      begin = at + 1;
    } else if (text[at] == '"') {
      quoted = !quoted;
    } else if (!quoted) {
      depth += (text[at] == '[' ? 1 : 0) - (text[at] == ']' ? 1 : 0);
    }
  }
  return items;
}

// FIRST:LAST, FIRST:LAST:STEP or FIRST..LAST. Nothing for any other text.
std::optional<std::array<double, 3>> range_in(std::string item) {
  if (const std::size_t dots = item.find(".."); dots != std::string::npos) {
    item.replace(dots, 2, ":");
  }
  const std::vector<std::string_view> words = split(item, ':');
  std::array<double, 3> numbers{0, 0, 1};
  if (words.size() < 2 || words.size() > numbers.size()) {
    return std::nullopt;
  }
  for (std::size_t place = 0; place < words.size(); ++place) {
    const char* const end = words[place].data() + words[place].size();
    const auto [read_to, error] = std::from_chars(words[place].data(), end, numbers[place]);
    if (error != std::errc() || read_to != end) {
      return std::nullopt;
    }
  }
  return numbers;
}

void require_at_most(double runs, const Origin& origin) {
  if (!(runs <= static_cast<double>(kMostStudyRuns))) {
    throw InputError(origin, fmt::format("this study has over {} runs", kMostStudyRuns),
                     "sweep fewer values or seeds, or split it");
  }
}

void add_item(std::string_view item, const Origin& origin, std::vector<std::string>& values) {
  if (item.empty()) {
    throw InputError(origin, "a value is missing", "write them as in 10,20,50 or 10:50:10");
  }
  const auto range = range_in(std::string(item));
  if (!range) {
    values.emplace_back(item);
    return;
  }
  const auto [first, last, step] = *range;
  constexpr double kRounding = 1e-9;
  const double steps = std::floor((last - first) / step + kRounding);
  if (step == 0 || !(steps >= 0) || (steps == 0 && first != last)) {
    throw InputError(
        origin,
        fmt::format("the range {} does not lead from its first value to its last", in_quotes(item)),
        "write FIRST:LAST:STEP, as in 10:50:10");
  }
  require_at_most(steps + static_cast<double>(values.size()), origin);
  for (int number = 0; number <= steps; ++number) {
    values.push_back(fmt::format("{:.12g}", first + number * step));
  }
}

std::vector<std::string> values_in(const Setting& setting) {
  std::vector<std::string> values;
  if (const auto* numbers = std::get_if<std::vector<double>>(&setting.value)) {
    std::ranges::transform(*numbers, std::back_inserter(values),
                           [](double number) { return to_toml(number); });
  } else if (const auto* texts = std::get_if<std::vector<std::string>>(&setting.value)) {
    for (const std::string& item : *texts) {
      add_item(item, setting.origin, values);
    }
  } else if (const auto* text = std::get_if<std::string>(&setting.value)) {
    for (const std::string_view item : split(*text, ',')) {
      add_item(item, setting.origin, values);
    }
  } else {
    values.push_back(to_toml(setting.value));
  }
  if (values.empty() || std::set(values.begin(), values.end()).size() < values.size()) {
    throw InputError(setting.origin,
                     values.empty() ? "there are no values" : "a value is given twice",
                     "list each value once");
  }
  return values;
}

std::int64_t whole_number(const Setting& setting, std::string_view key, std::int64_t least) {
  const auto* number = std::get_if<std::int64_t>(&setting.value);
  if (number == nullptr || *number < least) {
    throw InputError(setting.origin,
                     fmt::format("{} = {} is not valid", key, to_toml(setting.value)),
                     fmt::format("give a whole number from {}", least));
  }
  return *number;
}

using Swept = std::vector<std::pair<std::string, Setting>>;

// In the order in which they are written.
Swept swept_in(const Settings& scenario) {
  Swept swept;
  for (const auto& [key, setting] : scenario) {
    if (key.starts_with(kSweepTable)) {
      const auto pinned = scenario.find(key.substr(kSweepTable.size()));
      if (pinned == scenario.end() || pinned->second.layer <= setting.layer) {
        swept.emplace_back(key.substr(kSweepTable.size()), setting);
      }
    }
  }
  std::ranges::stable_sort(swept, {}, [](const auto& axis) {
    return std::pair(axis.second.layer, axis.second.origin.line);
  });
  return swept;
}

void replace(Swept& swept, std::string key, Setting setting) {
  std::erase_if(swept, [&](const auto& axis) { return axis.first == key; });
  swept.emplace_back(std::move(key), std::move(setting));
}

std::vector<std::int64_t> seeds_in(const Setting& swept) {
  std::vector<std::int64_t> seeds;
  for (const std::string& text : values_in(swept)) {
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), seeds.emplace_back());
    if (error != std::errc() || end != text.data() + text.size()) {
      throw InputError(swept.origin, in_quotes(text) + " is no seed", "give whole numbers");
    }
  }
  return seeds;
}

}  // namespace

std::optional<Sweep> Sweep::read(const Settings& scenario, std::span<const std::string> flags,
                                 std::optional<std::uint32_t> seeds_flag) {
  Swept swept = swept_in(scenario);
  for (const std::string& flag : flags) {
    const Origin origin{"--sweep " + flag};
    const std::size_t equals = flag.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw InputError(origin, "this is not KEY=VALUES",
                       "write it as in --sweep link.queue=10,20,50");
    }
    replace(swept, std::string(without_blanks_around(flag.substr(0, equals))),
            {flag.substr(equals + 1), origin});
  }
  if (seeds_flag) {
    replace(swept, "seeds", {std::int64_t{*seeds_flag}, {"--seeds"}});
  }
  if (swept.empty()) {
    return std::nullopt;
  }

  const auto given_seed = scenario.find("seed");
  const std::int64_t first_seed =
      given_seed == scenario.end() ? 1 : whole_number(given_seed->second, "seed", 0);
  Sweep sweep;
  for (const auto& [key, setting] : swept) {
    if ((key == "seeds" || key == "seed") && !sweep.seeds.empty()) {
      throw InputError(setting.origin, "the seeds are given twice",
                       "either count them or sweep seed");
    }
    if (key == "seeds") {
      const std::int64_t count = whole_number(setting, "seeds", 1);
      require_at_most(static_cast<double>(count), setting.origin);
      sweep.seeds.resize(count);
      std::iota(sweep.seeds.begin(), sweep.seeds.end(), first_seed);
    } else if (key == "seed") {
      sweep.seeds = seeds_in(setting);
    } else {
      sweep.axes.push_back({key, values_in(setting)});
    }
    require_at_most(
        static_cast<double>(sweep.combinations() * std::max<std::size_t>(1, sweep.seeds.size())),
        setting.origin);
  }
  sweep.seeds = sweep.seeds.empty() ? std::vector{first_seed} : sweep.seeds;
  return sweep;
}

Digest Sweep::digest() const {
  Digest digest = Digest().add_all<std::int64_t>(seeds);
  for (const Axis& axis : axes) {
    digest.add(axis.key).add(to_toml(axis.values));
  }
  return digest;
}

std::size_t Sweep::combinations() const {
  std::size_t count = 1;
  for (const Axis& axis : axes) {
    count *= axis.values.size();
  }
  return count;
}

std::vector<std::string> Sweep::values_of(std::size_t combination) const {
  std::vector<std::string> values(axes.size());
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    values[axis] = axes[axis].values[combination % axes[axis].values.size()];
    combination /= axes[axis].values.size();
  }
  return values;
}

}  // namespace tps
