#pragma once

#include <functional>

#include "tps/scenario/formats/cells.h"
#include "tps/scenario/formats/header.h"
#include "tps/scenario/formats/options.h"
#include "tps/scenario/formats/place.h"
#include "tps/scenario/text_stream.h"

namespace tps {

// What a reader expects of its tables.
struct TableKind {
  bool (*is_header)(const Header&);
  std::size_t fewest_columns;
  std::string_view example;  // of the key `columns`
};

// Where a table starts among the first lines of a file, below any title.
struct TableStart {
  std::size_t line = 0;
  char separator = ',';
  std::optional<Header> header;  // without one, `line` is the first row
};

std::optional<TableStart> find_header(std::string_view head, const TableKind& kind);

// The rows of a CSV file, as programs and spreadsheets save it. Every member throws InputError.
class Table {
 public:
  // Names the columns from some rows, for a file without a header. Nothing if it cannot.
  using Guess = std::function<std::optional<Words>(std::span<const std::vector<std::string>> rows)>;

  Table(TextStream& text, const TableKind& kind, const TableOptions& options, const Warn& warn,
        const Guess& guess = {});

  const Header& header() const { return header_; }
  const TableOptions& options() const { return options_; }
  std::optional<Column> column(Names names) const;
  Column required_column(Names names) const;
  // What turns the column's numbers into the unit whose factor is 1. No unit means that one.
  double factor_of(const Column& column, std::span<const Unit> units) const;

  bool next_row();
  // Of the current row, or before the first, of the header.
  Place place() const { return {text_.name(), line_}; }
  void warn(std::string_view cause, std::string_view fix = {}) const {
    warn_(place().origin().describe(cause, fix));
  }
  bool row_has(const Column& column) const { return column.position < row_.cells().size(); }
  // Empty if the row is shorter.
  std::string_view cell(const Column& column) const {
    return row_has(column) ? row_.cells()[column.position] : std::string_view();
  }
  bool is_filled(const std::optional<Column>& column) const {
    return column && !cell(*column).empty();
  }
  // Nothing if the cell is no number.
  std::optional<double> number(const Column& column) const;
  // Times `factor`.
  double number_within(const Column& column, double factor, double least, double greatest) const;

 private:
  // Which decimal marks the first rows prove to be in use.
  struct Marks {
    bool point = false;
    bool comma = false;
  };

  TableStart find_first_row(std::string_view head, const TableKind& kind) const;
  std::vector<std::vector<std::string>> first_rows(std::string_view lines,
                                                   std::size_t fewest_columns);
  void learn_marks(std::span<const std::vector<std::string>> rows);
  DecimalMark mark_of(const Column& column, bool has_comma) const;
  [[noreturn]] void reject_unknown_columns(std::string_view line, std::size_t number,
                                           const TableKind& kind) const;
  [[noreturn]] void reject_header(const TableKind& kind) const;
  bool read_row();
  bool is_data();

  TextStream& text_;
  const TableOptions& options_;
  const Warn& warn_;
  Header header_;
  Header written_header_;
  char separator_ = ',';
  std::vector<Marks> marks_;  // by column
  Marks table_marks_;
  CellSplitter row_;
  std::string joined_lines_;
  std::size_t line_ = 0;
};

}  // namespace tps
