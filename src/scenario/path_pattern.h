#pragma once

#include <string_view>
#include <vector>

namespace tps {

// "a.3.b" has the steps a, 3 and b.
inline std::vector<std::string_view> steps_of(std::string_view path) {
  std::vector<std::string_view> steps;
  for (std::size_t dot = path.find('.'); dot != std::string_view::npos; dot = path.find('.')) {
    steps.push_back(path.substr(0, dot));
    path.remove_prefix(dot + 1);
  }
  steps.push_back(path);
  return steps;
}

// In a pattern, * stands for any one step.
inline bool path_matches(std::string_view pattern, std::string_view path) {
  for (;;) {
    const std::size_t pattern_dot = pattern.find('.');
    const std::size_t path_dot = path.find('.');
    const std::string_view step = pattern.substr(0, pattern_dot);
    if (step != "*" && step != path.substr(0, path_dot)) {
      return false;
    }
    if (pattern_dot == std::string_view::npos || path_dot == std::string_view::npos) {
      return pattern_dot == path_dot;
    }
    pattern.remove_prefix(pattern_dot + 1);
    path.remove_prefix(path_dot + 1);
  }
}

}  // namespace tps
