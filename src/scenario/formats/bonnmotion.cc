#include <fmt/core.h>

#include "tps/scenario/formats/movement_readers.h"
#include "tps/scenario/formats/projection.h"

namespace tps {
namespace {

struct NodeLine {
  std::size_t line = 0;
  std::vector<double> numbers;
};

// The numbers of a waypoint are T X Y, then perhaps Z, then perhaps a status.
struct Layout {
  bool has_height = false;
  bool has_status = false;

  std::size_t width() const { return 3 + (has_height ? 1 : 0) + (has_status ? 1 : 0); }
};

// The key `dim` says nothing about heights, and the sizes in the file are often stale.
Layout layout_in(const NamedFile& params) {
  Layout layout;
  TextStream text(params);
  while (const std::optional<std::string_view> line = text.next_line()) {
    std::string setting = in_lower_case(*line);
    std::erase(setting, ' ');
    layout.has_height |= setting == "j=3d";
    layout.has_status |= setting == "model=disasterarea";
  }
  return layout;
}

std::optional<std::string> misfit(const NodeLine& node, Layout layout) {
  const std::vector<double>& numbers = node.numbers;
  const std::size_t width = layout.width();
  if (numbers.size() % width != 0) {
    return fmt::format("{} numbers do not make waypoints of {}", numbers.size(), width);
  }
  for (std::size_t at = width; at < numbers.size(); at += width) {
    if (numbers[at] < numbers[at - width]) {
      return fmt::format("with waypoints of {} numbers, the time falls from {} to {}", width,
                         numbers[at - width], numbers[at]);
    }
  }
  return std::nullopt;
}

class BonnMotionReader {
 public:
  BonnMotionReader(TextStream& text, const MovementFile& file) : name_(text.name()), file_(file) {
    Words words;
    while (const std::optional<std::string_view> line = text.next_line()) {
      if (says_nothing(*line)) {
        marked_3d_ |= in_lower_case(without_blanks_around(*line)) == "#3d";
        continue;
      }
      const Place place{name_, text.line()};
      place.admit_node(std::to_string(nodes_.size()), nodes_.size());
      split_at_blanks(*line, words);
      std::vector<double>& numbers = nodes_.emplace_back(NodeLine{place.line}).numbers;
      for (const std::string_view word : words) {
        numbers.push_back(
            place.within(parse_number(word), word, "value", -kFarthestMetres, kFarthestMetres));
      }
    }
    if (nodes_.empty()) {
      throw InputError({name_, 1}, "this file places no node", "check that it is not cut short");
    }
  }

  ParsedTracks finish(const Warn& warn) {
    const std::optional<Layout> stated = stated_layout();
    const Layout layout = stated ? *stated : only_fitting_layout();
    if (!stated && layout.has_height && fourth_numbers_are_statuses()) {
      warn(Origin{name_}.describe("the fourth numbers are read as heights, but are all 0, 1 or 2",
                                  R"(for DisasterArea set mobility.dimensions = "2d-status")"));
    }
    ParsedTracks parsed{{},
                        {.format = layout.has_height ? "BonnMotion 3D" : "BonnMotion 2D",
                         .first = kNever,
                         .last = Time::min()}};
    for (NodeLine& node : nodes_) {
      parsed.nodes.push_back(
          {std::to_string(parsed.nodes.size()), track_of(node, layout, parsed.notes)});
      node.numbers = std::vector<double>();
    }
    parsed.notes.reading =
        file_.coordinates == CoordinateUnit::degrees ? projection_.describe() : "";
    return parsed;
  }

 private:
  std::optional<Layout> stated_layout() const {
    if (file_.dimensions != Dimensions::automatic) {
      return Layout{file_.dimensions == Dimensions::three,
                    file_.dimensions == Dimensions::two_and_status};
    }
    const std::optional<NamedFile> params = params_beside(file_.file);
    Layout layout = params ? layout_in(*params) : Layout{};
    layout.has_height |= marked_3d_;
    return layout.has_height || layout.has_status ? std::optional(layout) : std::nullopt;
  }

  // If neither fits, it is the one that fits for longer, so that the faulty line gets the blame.
  Layout only_fitting_layout() const {
    const auto first_misfit = [&](Layout layout) {
      return std::ranges::find_if(
          nodes_, [&](const NodeLine& node) { return misfit(node, layout).has_value(); });
    };
    const auto flat = first_misfit({});
    const auto with_height = first_misfit({.has_height = true});
    if (flat == nodes_.end() && with_height == nodes_.end()) {
      throw InputError({name_, nodes_.front().line}, "these waypoints can be T X Y or T X Y Z",
                       R"(set mobility.dimensions to "2d" or "3d")");
    }
    return {.has_height = with_height > flat};
  }

  bool fourth_numbers_are_statuses() const {
    bool switches_off = false;
    for (const NodeLine& node : nodes_) {
      for (std::size_t at = 3; at < node.numbers.size(); at += 4) {
        const double number = node.numbers[at];
        if (number != 0 && number != 1 && number != 2) {
          return false;
        }
        switches_off |= number == 2;
      }
    }
    return switches_off;
  }

  Track track_of(const NodeLine& node, Layout layout, TraceNotes& notes) {
    const Place place{name_, node.line};
    if (const std::optional<std::string> problem = misfit(node, layout)) {
      place.reject(*problem,
                   "check that the line is whole, or set mobility.dimensions or mobility.format");
    }
    std::vector<Sample> samples;
    std::vector<PresenceSwitch> switches;
    for (std::size_t at = 0; at < node.numbers.size(); at += layout.width()) {
      const auto waypoint = std::span(node.numbers).subspan(at, layout.width());
      if (std::abs(waypoint[0]) > kLongestSeconds) {
        place.reject(fmt::format("the time {} is out of range", waypoint[0]),
                     fmt::format("give seconds, up to {}", kLongestSeconds));
      }
      const Vector3 point{waypoint[1], waypoint[2], layout.has_height ? waypoint[3] : 0};
      const bool in_degrees = file_.coordinates == CoordinateUnit::degrees;
      samples.push_back(
          {from_seconds(waypoint[0]), in_degrees ? projection_.to_metres(point, place) : point});
      if (layout.has_status && (waypoint.back() == 1 || waypoint.back() == 2)) {
        switches.push_back({samples.back().time, waypoint.back() == 1});
      }
    }
    notes.first = std::min(notes.first, samples.front().time);
    notes.last = std::max(notes.last, samples.back().time);
    Track track = track_through(samples);
    apply_switches(track, std::move(switches));
    return track;
  }

  std::string name_;
  const MovementFile& file_;
  std::vector<NodeLine> nodes_;
  bool marked_3d_ = false;
  Projection projection_;
};

}  // namespace

std::optional<NamedFile> params_beside(const NamedFile& movements) {
  std::filesystem::path path = movements.path;
  if (among(in_lower_case(path.extension().string()), {".gz", ".zst"})) {
    path.replace_extension();
  }
  path.replace_extension(".params");
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(path, unreadable)) {
    return std::nullopt;
  }
  return NamedFile{path, movements.named_at};
}

ParsedTracks read_bonnmotion(TextStream& text, const MovementFile& file, const Warn& warn) {
  return BonnMotionReader(text, file).finish(warn);
}

}  // namespace tps
