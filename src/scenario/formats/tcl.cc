#include "tps/scenario/formats/tcl.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace tps {
namespace {

using Visit = std::function<void(const TclCommand&)>;

constexpr std::string_view kBlanks = " \t\f\v";

// Variables that hold a plain number, as written.
using Constants = std::map<std::string, std::string, std::less<>>;

// Whether a command goes on in the next line. `depth` counts the open braces and brackets.
bool goes_on(std::string_view line, int& depth) {
  for (std::size_t at = 0; at < line.size() && (line[at] != '#' || depth > 0); ++at) {
    if (line[at] == '\\' && ++at == line.size()) {
      return true;
    }
    const bool escaped = at > 0 && line[at - 1] == '\\';
    depth += !escaped && (line[at] == '{' || line[at] == '[') ? 1 : 0;
    depth -= !escaped && (line[at] == '}' || line[at] == ']') ? 1 : 0;
  }
  return depth > 0;
}

class Splitter {
 public:
  Splitter(std::string_view text, TclCommand context, Constants& constants)
      : rest_(text), line_(context.line), command_(std::move(context)), constants_(constants) {}

  void visit_all(const Visit& visit) {
    while (read_command()) {
      replace_constants();
      if (command_.word(1) == "at" && !tcl_variable(command_.word(0)).empty()) {
        visit_scheduled(visit);
      } else {
        visit(command_);
        note_assignment();
      }
    }
  }

 private:
  void replace_constants() {
    for (std::size_t at = 1; at < command_.words.size() && !constants_.empty(); ++at) {
      if (const auto found = constants_.find(tcl_variable(command_.words[at]));
          found != constants_.end()) {
        command_.words[at] = found->second;
      }
    }
  }

  void note_assignment() {
    if (!among(command_.word(0), {"set", "append"}) || command_.words.size() < 3 ||
        command_.word(1).empty()) {
      return;
    }
    const std::string name(command_.word(1));
    if (command_.word(0) == "set" && !command_.at && parse_number(command_.word(2))) {
      constants_[name] = std::string(command_.word(2));
    } else {
      constants_.erase(name);
    }
  }

  void visit_scheduled(const Visit& visit) const {
    if (command_.at) {
      command_.reject("an `at` inside an `at` makes this a program", "give each command its time");
    }
    command_.require_words(4, "$ns_ at TIME \"COMMAND\"");
    const Time at = from_seconds(command_.number(2, "time", -kLongestSeconds, kLongestSeconds));
    Splitter(command_.word(3), {command_.file, command_.line, at}, constants_).visit_all(visit);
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
    return !text.empty() && std::ranges::count(kBlanks, text.front()) > 0 ? 1 : 0;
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
  Constants& constants_;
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
  if (!value && text.find_first_of("$[") != std::string_view::npos) {
    reject(fmt::format("the {} {} is not a number", what, in_quotes(text)),
           "tps reads traces and runs no Tcl, so write the value out");
  }
  return Place{file, line}.within(value, text, what, least, greatest);
}

void for_each_tcl_command(TextStream& text, const Visit& visit) {
  constexpr std::size_t kLongestCommand = std::size_t{1} << 20;
  Constants constants;
  std::string joined;
  while (std::optional<std::string_view> line = text.next_line()) {
    if (line->starts_with("```")) {
      continue;
    }
    const std::size_t first_line = text.line();
    int depth = 0;
    if (goes_on(*line, depth)) {
      joined = *line;
      for (bool open = true;
           open && joined.size() < kLongestCommand && (line = text.next_line());) {
        joined.append("\n").append(*line);
        open = goes_on(*line, depth);
      }
      line = joined;
    }
    Splitter(*line, {text.name(), first_line}, constants).visit_all(visit);
  }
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

}  // namespace tps
