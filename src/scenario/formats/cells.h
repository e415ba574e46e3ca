#pragma once

#include "tps/scenario/formats/words.h"

namespace tps {

// In the order in which they are tried. A space stands for any run of blanks.
inline constexpr std::string_view kSeparators = "\t;,| ";

// Splits a row of CSV into cells, without their quotes and the blanks around them.
class CellSplitter {
 public:
  // Returns false if a quote is still open at the end, so that the row goes on in the next line.
  bool split(std::string_view row, char separator);
  // Valid while the row is, and until the next split.
  const Words& cells() const { return cells_; }
  bool is_empty_row() const;

 private:
  std::optional<std::string_view> take_quoted(std::string_view& row);

  Words cells_;
  std::string unquoted_;
};

// A cell as an id. A no-break space looks like a space, so it makes no other node.
std::string id_in(std::string_view cell);
// "7" for a whole number that is written as a float: 7.0, 7,00 or 7.0e+00.
std::optional<std::string> id_behind_float(std::string_view id);

// What a cell is worth with a decimal point, and with a decimal comma. The other mark, a blank or
// an apostrophe may set off thousands.
struct NumberReadings {
  std::optional<double> with_point;
  std::optional<double> with_comma;

  bool any() const { return with_point || with_comma; }
};

NumberReadings readings_of(std::string_view cell);

}  // namespace tps
