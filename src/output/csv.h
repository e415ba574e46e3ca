#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace tps {

// A table that R, pandas and spreadsheets all read alike.
class Csv {
 public:
  explicit Csv(std::span<const std::string> columns);

  // A spreadsheet takes no text for a formula: one that would be gets a ' before it.
  Csv& text(std::string_view cell);
  // A number if it reads as one, and else text.
  Csv& value(std::string_view cell);
  Csv& count(std::uint64_t cell);
  // Empty where there is none.
  Csv& number(std::optional<double> cell);
  void end_row();

  std::string take() { return std::move(content_); }

 private:
  std::string content_;
};

}  // namespace tps
