#include "tps/scenario/formats/fcd_xml.h"

#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <utility>

#include "tps/scenario/formats/timestamps.h"
#include "tps/scenario/formats/words.h"

namespace tps {
namespace {

// Expat reads an unfinished tag again with every block, so its length must be bounded.
constexpr std::size_t kMostBytesBetweenTags = std::size_t{8} << 20;
constexpr int kDeepest = 64;

// Expat is not shown the prolog. SUMO copies its configuration into a comment there, with any "--"
// or local code page that it holds; and without a DOCTYPE, no entity can be defined.
class FcdParser {
 public:
  FcdParser(TextStream& text, FcdListener& listener) : file_(text.name()), listener_(listener) {
    const std::string_view prolog = xml_prolog(text.head());
    prolog_left_ = prolog.size();
    prolog_lines_ = std::ranges::count(prolog, '\n');
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  void feed(std::string_view block) {
    const std::size_t skipped = std::min(prolog_left_, block.size());
    prolog_left_ -= skipped;
    block.remove_prefix(skipped);
    bytes_since_tag_ += block.size();
    if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), XML_FALSE) !=
        XML_STATUS_OK) {
      reject();
    }
    if (bytes_since_tag_ > kMostBytesBetweenTags) {
      place().reject(fmt::format("no tag ends within {} MiB", kMostBytesBetweenTags >> 20),
                     "check that this is SUMO's fcd-output");
    }
  }

  std::optional<std::size_t> finish() {
    if (XML_Parse(parser_.get(), nullptr, 0, XML_TRUE) == XML_STATUS_OK) {
      return std::nullopt;
    }
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (failure_ || (error != XML_ERROR_NO_ELEMENTS && error != XML_ERROR_UNCLOSED_TOKEN &&
                     error != XML_ERROR_PARTIAL_CHAR)) {
      reject();
    }
    return place().line;
  }

 private:
  // No exception may pass through Expat.
  template <class Action>
  static void guarded(void* parser, const Action& action) noexcept {
    FcdParser& self = *static_cast<FcdParser*>(parser);
    try {
      if (!self.failure_) {
        action(self);
      }
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* parser, const char* name, const char** attributes) {
    guarded(parser, [&](FcdParser& self) { self.open(name, attributes); });
  }

  static void on_close(void* parser, const char* /*name*/) {
    guarded(parser, [](FcdParser& self) { self.close(); });
  }

  static void on_doctype(void* parser, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*has_subset*/) {
    guarded(parser, [](FcdParser& self) {
      self.place().reject("this DOCTYPE has definitions of its own", "remove it");
    });
  }

  Place place() const { return {file_, prolog_lines_ + XML_GetCurrentLineNumber(parser_.get())}; }

  [[noreturn]] void reject() const {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    place().reject(
        fmt::format("this is not sound XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))),
        "mend this line, and check that the file is in UTF-8");
  }

  void open(std::string_view name, const char** attributes) {
    bytes_since_tag_ = 0;
    if (++depth_ > kDeepest) {
      place().reject("elements are nested too deeply", "check that this is SUMO's fcd-output");
    }
    if (depth_ == 1 && name != "fcd-export") {
      place().reject(fmt::format("this XML is {}, not 'fcd-export'", in_quotes(name)),
                     "make a trace with sumo --fcd-output FILE");
    }
    const auto kind = std::ranges::find(kFcdKindNames, name);
    if (kind != kFcdKindNames.end()) {
      read_object(static_cast<FcdKind>(kind - kFcdKindNames.begin()), attributes);
    } else if (name == "timestep" && depth_ == 2) {
      read_step(attributes);
    } else if (name == "timestep") {
      place().reject("this timestep is inside another element", "close the one before it");
    } else if (depth_ == 3 && in_step_) {
      place().reject(fmt::format("{} is no vehicle, person or container", in_quotes(name)),
                     "rename or remove the element");
    }
  }

  void close() {
    if (--depth_ == 1 && std::exchange(in_step_, false)) {
      listener_.end_step();
    }
  }

  void read_step(const char** attributes) {
    std::string_view text;
    for (; *attributes != nullptr; attributes += 2) {
      text = std::string_view(*attributes) == "time" ? without_blanks_around(attributes[1]) : text;
    }
    const std::optional<double> seconds = parse_number(text);
    const Time time = from_seconds(
        place().within(seconds ? seconds : parse_clock(text), text, "time", 0, kLongestSeconds));
    if (time < time_) {
      place().reject(
          fmt::format("the time falls from {} s to {} s", to_seconds(time_), to_seconds(time)),
          "sort the timesteps, and keep each run of SUMO in a file of its own");
    }
    time_ = time;
    in_step_ = true;
    listener_.begin_step(time);
  }

  void read_object(FcdKind kind, const char** attributes) {
    const Place here = place();
    if (!in_step_) {
      here.reject("this is outside any timestep", "put it into <timestep time=\"...\">");
    }
    FcdObject object{kind};
    std::array<std::string_view, 3> axes;
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view key = attributes[0];
      if (key.size() == 1 && key[0] >= 'x' && key[0] <= 'z') {
        axes[key[0] - 'x'] = without_blanks_around(attributes[1]);
      } else if (key == "id") {
        object.id = attributes[1];
      } else if (key == "speed") {
        object.speed = attributes[1];
      }
    }
    object.at = {here.coordinate(axes[0]), here.coordinate(axes[1]),
                 axes[2].empty() ? 0 : here.coordinate(axes[2])};
    listener_.add(object, here);
  }

  std::string file_;
  FcdListener& listener_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::size_t prolog_left_ = 0;
  std::size_t prolog_lines_ = 0;
  std::size_t bytes_since_tag_ = 0;
  int depth_ = 0;
  bool in_step_ = false;
  Time time_{};
};

// 0 if the text starts with none, or with one that does not end.
std::size_t length_of_declaration(std::string_view text) {
  const std::string_view first_tag = text.substr(0, text.find('>'));
  std::string_view end;
  if (text.starts_with("<!--")) {
    end = "-->";
  } else if (text.starts_with("<?")) {
    end = "?>";
  } else if (text.starts_with("<!DOCTYPE") && first_tag.find('[') == std::string_view::npos) {
    end = ">";
  }
  const std::size_t found = end.empty() ? std::string_view::npos : text.find(end);
  return found == std::string_view::npos ? 0 : found + end.size();
}

}  // namespace

std::string_view xml_prolog(std::string_view head) {
  for (std::size_t length = 0;;) {
    length = std::min(head.find_first_not_of(" \t\n", length), head.size());
    const std::size_t declaration = length_of_declaration(head.substr(length));
    if (declaration == 0) {
      return head.substr(0, length);
    }
    length += declaration;
  }
}

std::optional<std::size_t> parse_fcd(TextStream& text, FcdListener& listener) {
  FcdParser parser(text, listener);
  for (std::string_view block = text.next_block(); !block.empty(); block = text.next_block()) {
    parser.feed(block);
  }
  return parser.finish();
}

void parse_fcd_head(TextStream& text, FcdListener& listener) {
  FcdParser(text, listener).feed(text.head());
}

}  // namespace tps
