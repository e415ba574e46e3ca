#include "tps/scenario/scenario_file.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "tps/scenario/formats/words.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kDeepestExtends = 32;

// A file or a --set flag: a source of keys, which overrides the sources before it.
struct Layer {
  std::string source;
  bool has_lines = true;
  std::vector<fs::path> folders;

  Origin origin_of(const toml::node& node) const {
    return {source, has_lines ? node.source().begin.line : 0};
  }
};

Value value_of(const toml::node& node, const std::string& key, const Origin& origin) {
  if (const auto* truth = node.as_boolean()) {
    return truth->get();
  }
  if (const auto* whole = node.as_integer()) {
    return whole->get();
  }
  if (const auto* real = node.as_floating_point()) {
    return real->get();
  }
  if (const auto* text = node.as_string()) {
    return text->get();
  }
  const auto* list = node.as_array();
  if (list != nullptr && list->is_homogeneous<std::string>()) {
    std::vector<std::string> texts;
    for (const toml::node& item : *list) {
      texts.push_back(item.as_string()->get());
    }
    return texts;
  }
  if (list == nullptr || !std::all_of(list->begin(), list->end(),
                                      [](const toml::node& item) { return item.is_number(); })) {
    throw InputError(
        origin, fmt::format("the value of {} is of no usable type", in_quotes(key)),
        "give a number, a text in quotes, true or false, or a list of numbers or of texts");
  }
  std::vector<double> numbers;
  for (const toml::node& item : *list) {
    numbers.push_back(item.is_integer() ? static_cast<double>(item.as_integer()->get())
                                        : item.as_floating_point()->get());
  }
  return numbers;
}

// TOML wants UTF-8 even in comments, where a legacy code page can do no harm.
std::string with_ascii_comments(std::string text) {
  bool maybe_in_string = false;
  bool in_comment = false;
  for (char& letter : text) {
    maybe_in_string = letter != '\n' && (maybe_in_string || letter == '"' || letter == '\'');
    in_comment = letter != '\n' && (in_comment || (letter == '#' && !maybe_in_string));
    letter = in_comment && static_cast<unsigned char>(letter) > 0x7f ? '?' : letter;
  }
  return text;
}

toml::table parse_file(const NamedFile& file) {
  try {
    return toml::parse(with_ascii_comments(read_text(file)));
  } catch (const toml::parse_error& error) {
    throw InputError({file.path.string(), error.source().begin.line}, error.description(),
                     error.description().find("utf-8") != std::string_view::npos
                         ? "save the file as UTF-8"
                         : "a line is key = value or [table], with text in quotes and no units");
  }
}

// A value that is no TOML, such as a bare word or a path, is text.
toml::table parse_override_value(const std::string& text) {
  try {
    toml::table parsed = toml::parse("value = " + text);
    if (parsed.size() == 1) {
      return parsed;
    }
  } catch (const toml::parse_error&) {
  }
  return toml::table{{"value", text}};
}

class SettingsReader {
 public:
  void add_file(const NamedFile& file) {
    toml::table table = parse_file(file);
    const Layer layer{file.path.string(), true, {file.path.parent_path()}};
    if (const toml::node* base = table.get("extends")) {
      add_base(file.path, *base, layer.origin_of(*base));
      table.erase("extends");
    }
    ++layer_number_;
    add_table(table, "", layer);
  }

  void add_override(const std::string& assignment, const fs::path& scenario) {
    const Layer layer{"--set " + assignment, false, {{}, scenario.parent_path()}};
    const std::size_t equals = assignment.find('=');
    const std::string key(without_blanks_around(assignment.substr(0, equals)));
    if (equals == std::string::npos || key.empty()) {
      throw InputError({layer.source}, "this is not KEY=VALUE",
                       "write it as in --set routing.protocol=aodv");
    }
    ++layer_number_;
    const std::string text(without_blanks_around(assignment.substr(equals + 1)));
    const toml::table value = parse_override_value(text);
    add_node(*value.get("value"), key, layer);
  }

  Settings take() { return std::move(settings_); }

 private:
  void add_base(const fs::path& extending, const toml::node& base, const Origin& origin) {
    if (!base.is_string()) {
      throw InputError(origin, "extends does not name a file", "write extends = \"other.toml\"");
    }
    const NamedFile file{extending.parent_path() / base.as_string()->get(), origin};
    extending_.push_back(extending);
    const bool circular = std::ranges::any_of(extending_, [&](const fs::path& open) {
      std::error_code missing;
      return fs::equivalent(open, file.path, missing);
    });
    if (circular) {
      throw InputError(origin, in_quotes(file.path.string()) + " ends up extending itself",
                       "remove one of the extends lines");
    }
    if (extending_.size() > kDeepestExtends) {
      throw InputError(origin, fmt::format("extends is nested over {} deep", kDeepestExtends),
                       "merge some of the files");
    }
    add_file(file);
  }

  void add_table(const toml::table& table, const std::string& prefix, const Layer& layer) {
    for (const auto& [name, node] : table) {
      add_node(node, prefix + std::string(name.str()), layer);
    }
  }

  // The tables of an array follow those of earlier layers.
  void add_node(const toml::node& node, const std::string& key, const Layer& layer) {
    if (const auto* table = node.as_table()) {
      add_table(*table, key + ".", layer);
    } else if (node.is_array_of_tables()) {
      for (const toml::node& item : *node.as_array()) {
        if (item.as_table()->empty()) {
          throw InputError(layer.origin_of(item), fmt::format("this [[{}]] has no keys", key),
                           "fill it in or remove it");
        }
        add_node(item, fmt::format("{}.{}", key, table_counts_[key]++), layer);
      }
    } else {
      const Origin origin = layer.origin_of(node);
      settings_[key] = {value_of(node, key, origin), origin, layer.folders, layer_number_};
    }
  }

  Settings settings_;
  std::map<std::string, std::size_t> table_counts_;
  std::vector<fs::path> extending_;
  int layer_number_ = 0;
};

}  // namespace

Settings read_scenario_file(const NamedFile& file, std::span<const std::string> overrides) {
  SettingsReader reader;
  if (!file.path.empty()) {
    reader.add_file(file);
  }
  for (const std::string& assignment : overrides) {
    reader.add_override(assignment, file.path);
  }
  return reader.take();
}

}  // namespace tps
