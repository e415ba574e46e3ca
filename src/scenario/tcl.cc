#include "tps/scenario/tcl.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace tps {
namespace {

using Visit = std::function<void(const TclCommand&)>;

constexpr std::string_view kBlanks = " \t\f\v";
constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

class Splitter {
 public:
  Splitter(std::string_view text, TclCommand context)
      : rest_(text), line_(context.line), command_(std::move(context)) {}

  void visit_all(const Visit& visit) {
    while (read_command()) {
      if (command_.word(1) == "at" && !tcl_variable(command_.word(0)).empty()) {
        visit_scheduled(visit);
      } else {
        visit(command_);
      }
    }
  }

 private:
  void visit_scheduled(const Visit& visit) const {
    if (command_.at) {
      command_.reject("an `at` inside an `at` makes this a program", "give each command its time");
    }
    command_.require_words(4, "$ns_ at TIME \"COMMAND\"");
    const Time at = from_seconds(command_.number(2, "time", -kLongestSeconds, kLongestSeconds));
    Splitter(command_.word(3), {command_.file, command_.line, at}).visit_all(visit);
  }

  bool read_command() {
    command_.words.clear();
    while (skip_blanks(), !rest_.empty()) {
      if (rest_.front() == '#') {
        consume(std::min(rest_.find('\n'), rest_.size()));
      } else if (rest_.front() != '\n' && rest_.front() != ';') {
        command_.line = command_.words.empty() ? line_ : command_.line;
        command_.words.push_back(read_word());
      } else if (command_.words.empty()) {
        consume(1);
      } else {
        break;
      }
    }
    return !command_.words.empty();
  }

  static std::size_t blank_length(std::string_view text) {
    if (text.starts_with("\\\n") || text.starts_with(kNoBreakSpace)) {
      return 2;
    }
    return !text.empty() && kBlanks.find(text.front()) != std::string_view::npos ? 1 : 0;
  }

  void skip_blanks() {
    while (const std::size_t length = blank_length(rest_)) {
      consume(length);
    }
  }

  std::string_view read_word() {
    if (rest_.front() == '"' || rest_.front() == '{') {
      const std::string_view enclosed = consume(closing(0) + 1);
      return enclosed.substr(1, enclosed.size() - 2);
    }
    std::size_t length = 0;
    while (length < rest_.size() && rest_[length] != '\n' && rest_[length] != ';' &&
           rest_[length] != '#' && blank_length(rest_.substr(length)) == 0) {
      length = (rest_[length] == '[' ? closing(length) : length) + 1;
    }
    return consume(length);
  }

  // The position of the quote, brace or bracket that closes the one at `opening`.
  std::size_t closing(std::size_t opening) const {
    const char open = rest_[opening];
    const char close = open == '"' ? '"' : (open == '{' ? '}' : ']');
    int depth = 1;
    for (std::size_t at = opening + 1; at < rest_.size(); ++at) {
      if (rest_[at] == '\\') {
        ++at;
      } else if (rest_[at] == '\n' && open == '"') {
        break;
      } else if (rest_[at] == close) {
        if (--depth == 0) {
          return at;
        }
      } else if (rest_[at] == open) {
        ++depth;
      }
    }
    throw InputError({std::string(command_.file), line_}, fmt::format("{} is not closed", open),
                     fmt::format("add the {}, or check that the file is not cut short", close));
  }

  std::string_view consume(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += std::ranges::count(taken, '\n');
    rest_.remove_prefix(length);
    return taken;
  }

  std::string_view rest_;
  std::size_t line_;
  TclCommand command_;
};

}  // namespace

void TclCommand::reject(std::string_view cause, std::string_view fix) const {
  throw InputError(origin(), cause, fix);
}

void TclCommand::require_words(std::size_t count, std::string_view form) const {
  if (words.size() != count) {
    reject(words.size() < count ? "a word is missing" : "there are too many words",
           fmt::format("the form is {}", form));
  }
}

double TclCommand::number(std::size_t position, std::string_view what, double least,
                          double greatest) const {
  const std::string_view text = word(position);
  const std::optional<double> value = parse_number(text);
  if (!value) {
    const bool computed = text.find_first_of("$[") != std::string_view::npos;
    reject(fmt::format("the {} {} is not a number", what, in_quotes(text)),
           computed ? "tps reads traces and runs no Tcl, so write the value out"
                    : "write it as in 12.5 or 1e3");
  }
  if (*value < least || *value > greatest) {
    reject(fmt::format("the {} {} is out of range", what, in_quotes(text)),
           fmt::format("give a number from {} to {}", least, greatest));
  }
  return *value;
}

void for_each_tcl_command(std::string_view text, std::string_view file, const Visit& visit) {
  Splitter(text, {file, 1}).visit_all(visit);
}

std::string_view tcl_variable(std::string_view word) {
  word.remove_prefix(word.starts_with('\\') ? 1 : 0);
  if (word.starts_with("${") && word.ends_with('}')) {
    return word.substr(2, word.size() - 3);
  }
  return word.starts_with('$') ? word.substr(1) : std::string_view();
}

std::vector<std::string_view> tcl_bracket_words(std::string_view word) {
  std::vector<std::string_view> words;
  if (!word.starts_with('[') || !word.ends_with(']')) {
    return words;
  }
  word = word.substr(1, word.size() - 2);
  for (std::size_t begin = word.find_first_not_of(kBlanks); begin != std::string_view::npos;) {
    const std::size_t end = word.find_first_of(kBlanks, begin);
    words.push_back(word.substr(begin, end - begin));
    begin = word.find_first_not_of(kBlanks, end);
  }
  return words;
}

std::optional<double> parse_number(std::string_view text) {
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

}  // namespace tps
