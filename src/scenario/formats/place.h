#pragma once

#include <optional>
#include <string_view>

#include "tps/kernel/input_error.h"

namespace tps {

// A line of a file. It is cheap to make, and its checks throw InputError.
struct Place {
  std::string_view file;
  std::size_t line = 0;

  Origin origin() const { return {std::string(file), line}; }
  [[noreturn]] void reject(std::string_view cause, std::string_view fix) const;

  // `value` is what `text` was read as.
  double within(std::optional<double> value, std::string_view text, std::string_view what,
                double least, double greatest) const;
  double coordinate(std::string_view text) const;
  // Checks the name of a further node, and that there is room for it.
  void admit_node(std::string_view name, std::size_t nodes_so_far) const;
};

}  // namespace tps
