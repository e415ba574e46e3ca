#include "tps/scenario/reading_keys.h"

#include <fmt/core.h>

#include "tps/scenario/formats/cells.h"

namespace tps {
namespace {

template <class Enumeration>
Enumeration choose(Parameters& parameters, const std::string& key,
                   const std::vector<std::string>& words, std::string_view meaning) {
  return static_cast<Enumeration>(parameters.choice(key, "auto", words, meaning));
}

TableOptions declare_table(Parameters& parameters, const std::string& prefix) {
  TableOptions table{prefix};
  const auto columns = parameters.optional_names(
      prefix + "columns", "the header's", "CSV: the names of the columns, in order; - skips one");
  table.columns = columns.value_or(std::vector<std::string>());
  if (table.columns.size() == 1) {  // as in --set mobility.columns=id,time,x,y
    CellSplitter names;
    names.split(columns->front(), ',');
    table.columns.assign(names.cells().begin(), names.cells().end());
  }
  table.decimal =
      choose<DecimalMark>(parameters, prefix + "decimal", {"auto", "point", "comma"},
                          "CSV: the decimal mark, where 1,250 or 1.250 can be read both ways");
  const std::vector<std::string> units{"auto", "s", "ms", "us", "ns", "min", "h", "d"};
  const auto unit = choose<std::size_t>(parameters, prefix + "time_unit", units,
                                        "CSV: the unit of times; auto is the header's, or seconds");
  table.time_unit = unit == 0 ? "" : units[unit];
  table.date_order =
      choose<DateOrder>(parameters, prefix + "date_order", {"auto", "day-first", "month-first"},
                        "CSV: how to read a date such as 01/02/2024");
  return table;
}

// What an earlier layer said of its file is no mistake.
void withdraw_from(Parameters& parameters, std::size_t first_declaration, const std::string& table,
                   const Warn& warn) {
  for (const Declaration& declared :
       std::span(parameters.declarations()).subspan(first_declaration)) {
    const Setting* given = parameters.given(declared.key);
    if (given != nullptr && parameters.given(table + ".file") == nullptr) {
      warn(given->origin.describe(
          fmt::format("{} has no effect without {}.file", declared.key, table)));
    }
    parameters.withdraw(declared.key);
  }
}

}  // namespace

std::optional<MovementFile> declare_movement_reading(Parameters& parameters,
                                                     const std::optional<NamedFile>& file,
                                                     const Warn& warn) {
  const std::size_t first_declaration = parameters.declarations().size();
  MovementFile reading{file.value_or(NamedFile())};
  reading.format = choose<MovementFormat>(parameters, "mobility.format",
                                          {"auto", "ns2", "bonnmotion", "fcd", "one", "csv"},
                                          "The format of the file; auto tells it from the content");
  if (const auto path = parameters.optional_file(
          "mobility.activity",
          "ns-2: SUMO's activity file, which says when vehicles enter and leave")) {
    reading.activity = {*path, parameters.origin("mobility.activity")};
  }
  reading.coordinates = choose<CoordinateUnit>(
      parameters, "mobility.coordinates", {"auto", "metres", "degrees"},
      "With degrees, x is the longitude and y the latitude, and they are projected to metres");
  reading.presence = choose<Presence>(parameters, "mobility.presence",
                                      {"auto", "always", "first-to-last", "listed"},
                                      "FCD, The ONE, CSV: when a node is in the network; auto is "
                                      "listed for SUMO's files, else always");
  reading.dimensions = choose<Dimensions>(
      parameters, "mobility.dimensions", {"auto", "2d", "3d", "2d-status"},
      "BonnMotion: a waypoint is T X Y, T X Y Z, or T X Y and DisasterArea's status");
  reading.table = declare_table(parameters, "mobility.");
  if (!file) {
    withdraw_from(parameters, first_declaration, "mobility", warn);
    return std::nullopt;
  }
  return reading;
}

std::optional<TrafficFile> declare_traffic_reading(Parameters& parameters,
                                                   const std::optional<NamedFile>& file,
                                                   const Warn& warn) {
  const std::size_t first_declaration = parameters.declarations().size();
  const auto format =
      choose<TrafficFormat>(parameters, "traffic.format", {"auto", "ns2", "csv"},
                            "The format of the file; auto tells it from the content");
  TableOptions table = declare_table(parameters, "traffic.");
  if (!file) {
    withdraw_from(parameters, first_declaration, "traffic", warn);
    return std::nullopt;
  }
  return TrafficFile{*file, format, std::move(table)};
}

}  // namespace tps
