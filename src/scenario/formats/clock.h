#pragma once

#include <optional>

#include "tps/kernel/time.h"
#include "tps/scenario/formats/table.h"

namespace tps {

// Times in this range count from 1970; or from 1900, if they are a spreadsheet's dates.
inline constexpr double kEarliestUnixSeconds = 1e8;
inline constexpr double kLatestUnixSeconds = 7e9;

// A double holds a Unix time only to the microsecond, so the rest is rounded off.
Time exact_time(double seconds);

// Reads the times of a table. They are all seconds of the run, or all timestamps.
class Clock {
 public:
  explicit Clock(const Table& table) : table_(table), date_(table.column({"date"})) {}

  // A timestamp counts from 1970. These throw InputError.
  Time instant(const Column& column);
  Time length(const Column& column) const;

  // Nothing unless the times are timestamps.
  std::optional<Time> earliest_timestamp() const { return earliest_; }

 private:
  std::optional<double> seconds_per_unit(const Column& column) const;
  std::optional<Time> timestamp(const Column& column) const;
  Time read(const Column& column) const;
  void watch_for_midnight(Time time, const Column& column);

  const Table& table_;
  std::optional<Column> date_;
  bool has_plain_times_ = false;
  std::optional<Time> earliest_;
  Time latest_{};
  Time previous_{};
  bool passed_midnight_ = false;
};

}  // namespace tps
