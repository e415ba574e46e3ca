#include "tps/scenario/formats/any_format.h"

#include <fmt/core.h>

#include <set>

#include "tps/scenario/formats/movement_readers.h"

namespace tps {
namespace {

// The first lines that say something, as words.
struct Opening {
  std::vector<Words> lines;
  std::size_t first_line = 1;
  bool marked_3d = false;

  explicit Opening(std::string_view head) {
    constexpr std::size_t kMostLines = 500;
    while (lines.size() < kMostLines && !head.empty()) {
      const std::string_view line = take_line(head);
      if (!says_nothing(line)) {
        split_at_blanks(line, lines.emplace_back());
      } else if (lines.empty()) {
        marked_3d |= in_lower_case(without_blanks_around(line)) == "#3d";
        ++first_line;
      }
    }
  }
};

bool reads_as_number(std::string_view word) {
  return parse_number(word).has_value();
}

bool is_tcl(const Opening& opening) {
  return opening.lines.empty() || std::ranges::any_of(opening.lines, [](const Words& words) {
           const bool calls =
               words[0].starts_with('$') && words[0].find_first_of(",;") == std::string_view::npos;
           return (calls && words.size() > 1) ||
                  (words.size() > 2 && among(words[0], {"set", "proc", "for", "foreach"})) ||
                  (words.size() == 2 && words[0] == "source");
         });
}

// A header of minimum and maximum in turns, then shorter rows that start within its times.
bool is_for_the_one(const Opening& opening) {
  const Words& header = opening.lines[0];
  if ((header.size() != 6 && header.size() != 8) || opening.lines.size() < 2 ||
      !std::ranges::all_of(header, reads_as_number)) {
    return false;
  }
  for (std::size_t at = 0; at < header.size(); at += 2) {
    if (parse_number(header[at]) > parse_number(header[at + 1])) {
      return false;
    }
  }
  const auto is_row = [](const Words& words) { return words.size() == 4 || words.size() == 5; };
  const auto rows = std::ranges::count_if(opening.lines, is_row);
  return is_row(opening.lines[1]) && 2 * rows >= std::ssize(opening.lines) - 1 &&
         parse_number(opening.lines[1][0]) >= parse_number(header[0]);
}

std::size_t distinct_in_column(const Opening& opening, std::size_t column) {
  std::set<std::string_view> words;
  for (const Words& line : opening.lines) {
    words.insert(line[std::min(column, line.size() - 1)]);
  }
  return words.size();
}

// Numbers between blanks: a line is a sample, or all the waypoints of a node.
MovementFormat format_of_numbers(const Opening& opening, const MovementFile& file) {
  const std::size_t width = opening.lines[0].size();
  const auto of_that_width = std::ranges::count(opening.lines, width, &Words::size);
  const bool is_even = of_that_width == std::ssize(opening.lines) ||
                       (width < 6 && 4 * of_that_width >= 3 * std::ssize(opening.lines));
  if (!is_even || file.dimensions != Dimensions::automatic || params_beside(file.file)) {
    return MovementFormat::bonnmotion;
  }
  const bool one_start = distinct_in_column(opening, 0) == 1;
  if (width == 4 || width == 5) {
    const bool has_ids = distinct_in_column(opening, 1) == opening.lines.size() &&
                         opening.lines[0][1].find('.') == std::string_view::npos;
    return width == 5 || !one_start || has_ids ? MovementFormat::csv : MovementFormat::bonnmotion;
  }
  // In a table, ids or times come again and again.
  const std::size_t repeats =
      2 * opening.lines.size() - distinct_in_column(opening, 0) - distinct_in_column(opening, 1);
  if (!one_start && repeats >= opening.lines.size()) {
    throw InputError(
        {file.file.path.string(), opening.first_line},
        "these lines can be BonnMotion's nodes, or the rows of a table without a header",
        R"(set mobility.format = "bonnmotion", or name the columns in mobility.columns)");
  }
  return MovementFormat::bonnmotion;
}

MovementFormat recognise(std::string_view head, const MovementFile& file) {
  const Opening opening(head);
  if (!opening.lines.empty() && opening.lines[0][0].starts_with('<')) {
    return MovementFormat::fcd;
  }
  if (opening.marked_3d) {
    return MovementFormat::bonnmotion;
  }
  if (is_tcl(opening)) {
    return MovementFormat::ns2;
  }
  if (is_for_the_one(opening)) {
    return MovementFormat::one;
  }
  const Words& first = opening.lines[0];
  const auto leading = std::span(first).first(std::min<std::size_t>(first.size(), 3));
  if (!file.table.columns.empty() || leading.size() < 3 ||
      !std::ranges::all_of(leading, reads_as_number) || has_movement_header(head)) {
    return MovementFormat::csv;
  }
  return format_of_numbers(opening, file);
}

void warn_of_idle_keys(MovementFormat format, const MovementFile& file, const Warn& warn) {
  using enum MovementFormat;
  const TableOptions& table = file.table;
  for (const auto& [key, is_idle] :
       {std::pair("activity", file.activity && format != ns2),
        {"coordinates", file.coordinates == CoordinateUnit::degrees && format == ns2},
        {"presence",
         file.presence != Presence::automatic && (format == ns2 || format == bonnmotion)},
        {"dimensions", file.dimensions != Dimensions::automatic && format != bonnmotion},
        {"columns", !table.columns.empty() && format != csv},
        {"decimal", table.decimal != DecimalMark::automatic && format != csv},
        {"date_order", table.date_order != DateOrder::automatic && format != csv},
        {"time_unit", !table.time_unit.empty() && format != csv}}) {
    if (is_idle) {
      warn(Origin{file.file.path.string()}.describe(
          fmt::format("mobility.{} has no effect on a file of this format", key)));
    }
  }
}

ParsedTracks read_whole(MovementFormat format, TextStream& text, const MovementFile& file,
                        const Warn& warn) {
  switch (format) {
    case MovementFormat::ns2:
      return read_ns2_movement(text, file, warn);
    case MovementFormat::bonnmotion:
      return read_bonnmotion(text, file, warn);
    case MovementFormat::one:
      return read_one_movement(text, file, warn);
    default:
      return read_movement_table(text, file, warn);
  }
}

void reject_if_empty(TextStream& text, std::string_view table) {
  if (text.head().find_first_not_of(" \t\n") == std::string_view::npos) {
    throw InputError({text.name(), 1}, fmt::format("this {} file is empty", table),
                     fmt::format("make it again, or remove {}.file", table));
  }
}

}  // namespace

TraceNotes read_movement(const MovementFile& file, const Warn& warn, const SpanSink& sink) {
  TextStream text(file.file);
  reject_if_empty(text, "mobility");
  const MovementFormat format =
      file.format == MovementFormat::automatic ? recognise(text.head(), file) : file.format;
  warn_of_idle_keys(format, file, warn);
  if (format == MovementFormat::fcd) {
    return read_fcd(text, file, warn, sink);
  }
  ParsedTracks parsed = read_whole(format, text, file, warn);
  cut_into_spans(std::move(parsed.nodes), file.legs_per_span, sink);
  return parsed.notes;
}

Traffic read_traffic(const TrafficFile& file, const Trace& trace, const Warn& warn) {
  TextStream text(file.file);
  reject_if_empty(text, "traffic");
  const bool is_ns2 = file.format == TrafficFormat::automatic ? is_tcl(Opening(text.head()))
                                                              : file.format == TrafficFormat::ns2;
  return is_ns2 ? read_ns2_traffic(text, trace.movement, warn)
                : read_traffic_table(text, file.table, trace, warn);
}

std::vector<NamedFile> files_behind(const MovementFile& file) {
  std::vector<NamedFile> files{file.file};
  for (const std::optional<NamedFile>& side : {file.activity, params_beside(file.file)}) {
    if (side) {
      files.push_back(*side);
    }
  }
  return files;
}

}  // namespace tps
