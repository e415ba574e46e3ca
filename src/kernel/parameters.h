#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "tps/kernel/ids.h"
#include "tps/kernel/settings.h"
#include "tps/kernel/units.h"
#include "tps/kernel/witness.h"

namespace tps {

// The least and the greatest value allowed.
struct Limits {
  double least;
  double greatest;
};

// A default value and, if it derives from other parameters, how the manual describes it.
template <class T>
struct Default {
  Default(T fixed) : value(fixed) {}  // NOLINT(google-explicit-constructor)
  Default(T derived, std::string_view rule) : value(derived), formula(rule) {}

  T value;
  std::string_view formula;
};

// One parameter: its row in the manual, and the value that it has in this scenario.
struct Declaration {
  std::string key;
  std::string unit;
  std::string fallback;
  std::string allowed;
  std::string meaning;
  std::optional<Value> value;
  bool witnessed = false;  // any other parameter matters from time zero
};

// Declares parameters and reads them, in one call each, so that the checks, the manual and the
// resolved scenario cannot drift apart. A value of the wrong type or out of range throws
// InputError. The optional_ forms describe their default in words, and take "auto" for it.
class Parameters {
 public:
  using Text = std::string_view;
  using Pair = std::array<double, 2>;

  explicit Parameters(Settings settings = {}) : settings_(std::move(settings)) {}

  bool flag(Text key, bool fallback, Text meaning);
  double number(Text key, Text unit, Default<double> fallback, Limits limits, Text meaning);
  std::int64_t integer(Text key, Text unit, Default<std::int64_t> fallback, Limits limits,
                       Text meaning);
  std::uint32_t count(Text key, Text unit, std::uint32_t fallback, Limits limits, Text meaning);
  Limit limit(Text key, Text unit, std::uint32_t fallback, Limits limits, Text meaning);
  Time seconds(Text key, Default<double> fallback, Limits limits, Text meaning);
  Seed seed(Text key, Default<Seed> fallback, Text meaning);
  // A single number stands for a pair of equal ones.
  Pair pair(Text key, Text unit, Default<Pair> fallback, Limits limits, Text meaning);
  // Returns the position of the chosen word. Letter case does not matter.
  std::size_t choice(Text key, Text fallback, const std::vector<std::string>& words, Text meaning);

  std::optional<double> optional_number(Text key, Text unit, Text fallback, Limits limits,
                                        Text meaning);
  std::optional<Time> optional_seconds(Text key, Text fallback, Limits limits, Text meaning);
  // A fraction, given as 0.05 or as "5%".
  std::optional<double> optional_share(Text key, Text fallback, Limits limits, Text meaning);
  // A name; a whole number serves as one.
  std::optional<std::string> optional_name(Text key, Text fallback, Text meaning);
  // One name, or a list of them.
  std::optional<std::vector<std::string>> optional_names(Text key, Text fallback, Text meaning);
  std::optional<std::vector<double>> optional_numbers(Text key, Text unit, std::size_t count,
                                                      Limits limits, Text meaning);
  // Whether the file exists is checked when it is read.
  std::optional<std::filesystem::path> optional_file(Text key, Text meaning);

  // For keys that the user names, and that the caller checks. They enter the resolved scenario as
  // they are.
  bool has_keys_under(Text prefix) const;
  Settings take_keys_under(Text prefix);  // without the prefix
  const Setting* take_key(Text key);      // null if it is not given

  // What the user gave for a key, or null.
  const Setting* given(Text key) const;
  // Where the key was given, or failing that, the scenario file.
  Origin origin(Text key) const;
  void set_default_origin(Origin origin) { default_origin_ = std::move(origin); }
  // The number of [[array]] tables.
  std::size_t table_count(Text array) const;

  // Call after the last declaration. Throws InputError, with the key that was likely meant.
  void reject_unknown_keys() const;
  // Takes a key out of the resolved scenario, because another key overrules it.
  void withdraw(Text key);

  const std::vector<Declaration>& declarations() const { return declarations_; }

 private:
  Declaration& declare(Text key, Text unit, std::string fallback, std::string allowed,
                       Text meaning);
  const Setting* given_unless_auto(Text key) const;

  Settings settings_;
  Origin default_origin_{"scenario"};
  std::vector<Declaration> declarations_;
};

// Reads "5%" or "0.05". Nothing if the text is neither.
std::optional<double> parse_share(std::string_view text);

}  // namespace tps
