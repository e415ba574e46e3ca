#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "tps/kernel/input_error.h"

namespace tps {

using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                           std::vector<std::string>>;

// The value as TOML writes it. It reads back as the same value.
std::string to_toml(const Value& value);

// A value that the user gave, not yet checked.
struct Setting {
  Value value;
  Origin origin;
  std::vector<std::filesystem::path> folders;  // where a relative path is looked for, in order
  int layer = 0;                               // higher for a file or flag that overrides others
};

// By dotted key. The nth [[flow]] has the keys "flow.n.from" and so on, counted from 0.
using Settings = std::map<std::string, Setting, std::less<>>;

}  // namespace tps
