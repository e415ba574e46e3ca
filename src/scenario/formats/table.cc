#include "tps/scenario/formats/table.h"

#include <fmt/format.h>

#include <algorithm>

namespace tps {
namespace {

constexpr std::size_t kMostTitleLines = 200;
constexpr std::size_t kRowsToLearnFrom = 2000;
constexpr std::size_t kLongestHeader = std::size_t{1} << 16;

bool is_number(std::string_view cell) {
  return readings_of(cell).any();
}

// Between blanks, "time (s)" is one title, and the # of a commented header is none.
Header header_of(std::string_view line, char separator) {
  line =
      without_blanks_around(line).starts_with('#') || without_blanks_around(line).starts_with('%')
          ? line.substr(line.find_first_of("#%") + 1)
          : line;
  CellSplitter splitter;
  splitter.split(line.substr(0, kLongestHeader), separator);
  std::vector<std::string> titles;
  for (const std::string_view cell : splitter.cells()) {
    if (separator == ' ' && !titles.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
      titles.back() += cell;
    } else {
      titles.emplace_back(cell);
    }
  }
  return Header(Words(titles.begin(), titles.end()));
}

// Of the separators that make enough cells, the one that makes the most numbers.
std::optional<char> separator_of_row(std::string_view line, std::size_t fewest_columns) {
  CellSplitter splitter;
  std::optional<char> best;
  std::size_t numbers_needed = fewest_columns / 2;
  for (const char separator : kSeparators) {
    splitter.split(line, separator);
    const std::size_t numbers = std::ranges::count_if(splitter.cells(), is_number);
    if (splitter.cells().size() >= fewest_columns && numbers >= numbers_needed) {
      best = separator;
      numbers_needed = numbers + 1;
    }
  }
  return best;
}

}  // namespace

// A comment can mention the columns too, so a header that is no comment comes first.
std::optional<TableStart> find_header(std::string_view head, const TableKind& kind) {
  std::optional<TableStart> commented;
  for (std::size_t number = 1; number <= kMostTitleLines && !head.empty(); ++number) {
    const std::string_view line = take_line(head);
    for (const char separator : kSeparators) {
      Header header = header_of(line, separator);
      if (!kind.is_header(header)) {
        continue;
      }
      if (!says_nothing(line)) {
        return TableStart{number, separator, std::move(header)};
      }
      commented = {number, separator, std::move(header)};
      break;
    }
    if (!says_nothing(line) && separator_of_row(line, kind.fewest_columns) && commented) {
      break;
    }
  }
  return commented;
}

Table::Table(TextStream& text, const TableKind& kind, const TableOptions& options, const Warn& warn,
             const Guess& guess)
    : text_(text), options_(options), warn_(warn) {
  const std::optional<TableStart> named = find_header(text.head(), kind);
  const TableStart start = named ? *named : find_first_row(text.head(), kind);
  line_ = start.line;
  separator_ = start.separator;
  while (text.line() + (named ? 0 : 1) < start.line) {
    text.next_line();
  }
  written_header_ = start.header.value_or(Header());
  const std::vector<std::vector<std::string>> rows = first_rows(text.head(), kind.fewest_columns);
  learn_marks(rows);

  if (!options.columns.empty()) {
    header_ = Header(Words(options.columns.begin(), options.columns.end()));
  } else if (named) {
    header_ = written_header_;
  } else if (const std::optional<Words> guessed = guess ? guess(rows) : std::nullopt) {
    header_ = Header(*guessed);
    warn(place().origin().describe(
        fmt::format("there is no header, so the columns are taken as {}",
                    fmt::join(*guessed, ", ")),
        fmt::format("to confirm or change that, set {}columns", options.key_prefix)));
  } else {
    reject_header(kind);
  }
  if (named && !rows.empty() && header_.take_units_from(Words(rows[0].begin(), rows[0].end()))) {
    while (read_row() && row_.is_empty_row()) {
    }
  }
}

// Without the key `columns`, a line of unknown names above the rows must not be passed over.
TableStart Table::find_first_row(std::string_view head, const TableKind& kind) const {
  std::string_view above;
  std::size_t line_above = 1;
  std::string_view first;
  std::size_t first_line = 1;
  CellSplitter splitter;
  for (std::size_t number = 1; number <= kMostTitleLines && !head.empty(); ++number) {
    const std::string_view line = take_line(head);
    if (says_nothing(line)) {
      continue;
    }
    if (const std::optional<char> separator = separator_of_row(line, kind.fewest_columns)) {
      splitter.split(above, *separator);
      const bool is_damaged_row = std::ranges::count_if(splitter.cells(), is_number) > 1;
      if (is_damaged_row) {
        return {line_above, *separator};
      }
      if (options_.columns.empty() && splitter.cells().size() >= kind.fewest_columns) {
        reject_unknown_columns(above, line_above, kind);
      }
      return {number, *separator};
    }
    above = line;
    line_above = number;
    if (first.empty()) {
      first = line;
      first_line = number;
    }
  }
  reject_unknown_columns(first, first_line, kind);
}

void Table::reject_unknown_columns(std::string_view line, std::size_t number,
                                   const TableKind& kind) const {
  Place{text_.name(), number}.reject(
      line.empty() ? "this file has no rows"
                   : fmt::format("tps cannot tell the columns from {}", in_quotes(line)),
      fmt::format("name them as in {0}, in a header or in {1}columns; or set {1}format",
                  kind.example, options_.key_prefix));
}

void Table::reject_header(const TableKind& kind) const {
  place().reject("there is no header that tps knows above this row",
                 fmt::format("name the columns as in {}, in a header or in {}columns", kind.example,
                             options_.key_prefix));
}

// A commented header need not have the separator of the rows.
std::vector<std::vector<std::string>> Table::first_rows(std::string_view lines,
                                                        std::size_t fewest_columns) {
  std::vector<std::vector<std::string>> rows;
  CellSplitter splitter;
  while (rows.size() < kRowsToLearnFrom && !lines.empty()) {
    const std::string_view line = take_line(lines);
    if (says_nothing(line)) {
      continue;
    }
    splitter.split(line, separator_);
    if (rows.empty() && (splitter.cells().size() == 1 || separator_ == ' ')) {
      separator_ = separator_of_row(line, fewest_columns).value_or(separator_);
      splitter.split(line, separator_);
    }
    if (!splitter.is_empty_row()) {
      rows.emplace_back(splitter.cells().begin(), splitter.cells().end());
    }
  }
  return rows;
}

void Table::learn_marks(std::span<const std::vector<std::string>> rows) {
  for (const std::vector<std::string>& row : rows) {
    marks_.resize(std::max(marks_.size(), row.size()));
    for (std::size_t position = 0; position < row.size(); ++position) {
      const NumberReadings readings = readings_of(row[position]);
      for (Marks* marks : {&marks_[position], &table_marks_}) {
        marks->point |= readings.with_point && !readings.with_comma;
        marks->comma |= readings.with_comma && !readings.with_point;
      }
    }
  }
}

std::optional<Column> Table::column(Names names) const {
  const std::vector<Column> found = header_.find(names);
  if (found.size() > 1) {
    place().reject(fmt::format("the columns {} and {} mean the same", in_quotes(found[0].title),
                               in_quotes(found[1].title)),
                   fmt::format("rename one, or set {}columns", options_.key_prefix));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

Column Table::required_column(Names names) const {
  const std::optional<Column> found = column(names);
  if (!found) {
    place().reject(fmt::format("there is no column '{}'", *names.begin()),
                   fmt::format("name it in the header, or in {}columns", options_.key_prefix));
  }
  return *found;
}

// A unit's own spelling comes first, because B is not b.
double Table::factor_of(const Column& column, std::span<const Unit> units) const {
  if (column.unit.empty()) {
    return 1;
  }
  for (const std::string& spelling : {column.unit, in_lower_case(column.unit)}) {
    if (const auto unit = std::ranges::find(units, spelling, &Unit::name); unit != units.end()) {
      return unit->factor;
    }
  }
  place().reject(fmt::format("the unit {} of the column {} is not known", in_quotes(column.unit),
                             in_quotes(column.title)),
                 fmt::format("write one such as {}, or set {}columns", units.front().name,
                             options_.key_prefix));
}

bool Table::read_row() {
  constexpr std::size_t kMostLinesInRow = 100;
  std::optional<std::string_view> line = text_.next_line();
  // "#N/A,1,2,3" is a row with an error in it, not a comment.
  const auto is_error = [](std::string_view row) {
    return row.starts_with("#N/A") || row.starts_with("#REF!") || row.starts_with("#VALUE!") ||
           row.starts_with("#DIV/0!") || row.starts_with("#NUM!") || row.starts_with("#NAME?");
  };
  while (line && says_nothing(*line) && !is_error(*line)) {
    line = text_.next_line();
  }
  if (!line) {
    return false;
  }
  line_ = text_.line();
  if (row_.split(*line, separator_)) {
    return true;
  }
  for (joined_lines_ = *line;
       (line = text_.next_line()) && text_.line() < line_ + kMostLinesInRow;) {
    if (row_.split(joined_lines_.append("\n").append(*line), separator_)) {
      return true;
    }
  }
  place().reject("a quote is not closed", "add it, or check that the file is not cut short");
}

bool Table::is_data() {
  const Words& cells = row_.cells();
  if (row_.is_empty_row() || written_header_.is_repeated_by(cells)) {
    return false;
  }
  const std::string_view first = *std::ranges::find_if_not(cells, &std::string_view::empty);
  if (first.size() <= std::string_view("totals").size() &&
      among(in_lower_case(first), {"total", "totals", "sum"})) {
    warn("this row of totals is skipped");
    return false;
  }
  const auto beyond_header = std::span(cells).subspan(std::min(header_.size(), cells.size()));
  if (options_.columns.empty() && !std::ranges::all_of(beyond_header, &std::string_view::empty)) {
    place().reject(fmt::format("this row has {} cells, and there are {} columns", cells.size(),
                               header_.size()),
                   "put quotes around a cell that holds the separator, such as a decimal comma");
  }
  return true;
}

bool Table::next_row() {
  while (read_row()) {
    if (is_data()) {
      return true;
    }
  }
  return false;
}

// For cells such as 1,250 and 1.250. Automatic if the file does not tell.
DecimalMark Table::mark_of(const Column& column, bool has_comma) const {
  if (options_.decimal != DecimalMark::automatic) {
    return options_.decimal;
  }
  const Marks own = column.position < marks_.size() ? marks_[column.position] : Marks{};
  if (own.point != own.comma) {
    return own.point ? DecimalMark::point : DecimalMark::comma;
  }
  if (!has_comma) {
    return table_marks_.comma ? DecimalMark::automatic : DecimalMark::point;
  }
  if (separator_ == ',' && table_marks_.point && !table_marks_.comma) {
    return DecimalMark::point;
  }
  const bool commas_are_usual = table_marks_.comma || separator_ == ';';
  return commas_are_usual && !table_marks_.point ? DecimalMark::comma : DecimalMark::automatic;
}

std::optional<double> Table::number(const Column& column) const {
  const std::string_view text = cell(column);
  const std::optional<double> plain = parse_number(text);
  if (plain && !table_marks_.comma && options_.decimal != DecimalMark::comma) {
    return plain;
  }
  const auto [with_point, with_comma] = readings_of(text);
  if (!with_point || !with_comma || *with_point == *with_comma) {
    return with_point ? with_point : with_comma;
  }
  const DecimalMark mark = mark_of(column, !plain);
  if (mark == DecimalMark::automatic) {
    place().reject(fmt::format("{} can be {} or {}", in_quotes(text), *with_point, *with_comma),
                   fmt::format(R"(set {}decimal to "point" or "comma")", options_.key_prefix));
  }
  return mark == DecimalMark::point ? with_point : with_comma;
}

double Table::number_within(const Column& column, double factor, double least,
                            double greatest) const {
  const std::optional<double> value = number(column);
  return factor *
         place().within(value, cell(column), column.title, least / factor, greatest / factor);
}

}  // namespace tps
