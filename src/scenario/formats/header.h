#pragma once

#include <span>

#include "tps/scenario/formats/words.h"

namespace tps {

using Names = std::initializer_list<std::string_view>;

struct Unit {
  std::string_view name;
  double factor;
};

struct Column {
  std::size_t position = 0;
  std::string title;  // as written
  std::string unit;   // as written; empty if there is none
};

// The names of a table's columns. Letter case, blanks and punctuation do not count, and a unit may
// follow in brackets or as a last word: "Time (s)", "time_s" and "#TIME" are all "time".
class Header {
 public:
  Header() = default;
  explicit Header(const Words& titles);

  std::size_t size() const { return titles_.size(); }
  const std::string& title(std::size_t position) const { return titles_[position].text; }
  // The columns that have the first of `names` that any has.
  std::vector<Column> find(Names names) const;
  bool has(Names names) const { return !find(names).empty(); }
  // Whether a row repeats the header, as where files were joined.
  bool is_repeated_by(const Words& row) const;
  // Takes the units from a row that holds only units or dashes, and says whether it is one.
  bool take_units_from(const Words& row);

 private:
  struct Title {
    std::string text;
    std::string name;
    std::string unit;
    std::string name_before_unit;  // if the last word can be a unit
    std::string last_word;
  };

  std::vector<Title> titles_;
};

}  // namespace tps
