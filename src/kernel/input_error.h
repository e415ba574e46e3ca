#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tps {

// Where the user wrote something: a file and line, or a flag.
struct Origin {
  std::string source;
  std::size_t line = 0;  // 0 if there is none

  // "s.toml:12: cause; fix"
  std::string describe(std::string_view cause, std::string_view fix = {}) const;
};

// Something that the user can mend. The tools exit with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const Origin& origin, std::string_view cause, std::string_view fix)
      : std::runtime_error(origin.describe(cause, fix)) {}
};

// Takes a remark on something that is legal but probably not meant. It may be called from any
// thread.
using Warn = std::function<void(const std::string&)>;

// The user's text in quotes, shortened, with control characters made visible.
std::string in_quotes(std::string_view text);

// The candidate that `word` is most likely a misspelling of, or nothing.
std::string likely_meant(std::string_view word, std::span<const std::string> candidates);

}  // namespace tps
