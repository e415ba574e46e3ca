#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tps/scenario/text_file.h"

namespace tps {

// The order of each enumeration is that of its words in the scenario.
enum class MovementFormat : std::uint8_t { automatic, ns2, bonnmotion, fcd, one, csv };
enum class TrafficFormat : std::uint8_t { automatic, ns2, csv };
enum class CoordinateUnit : std::uint8_t { automatic, metres, degrees };
enum class Presence : std::uint8_t { automatic, always, first_to_last, listed };
enum class Dimensions : std::uint8_t { automatic, two, three, two_and_status };
enum class DecimalMark : std::uint8_t { automatic, point, comma };
enum class DateOrder : std::uint8_t { automatic, day_first, month_first };

// About 7 MB in memory, and a few milliseconds to load.
inline constexpr std::size_t kLegsPerSpan = std::size_t{1} << 17;

struct TableOptions {
  std::string key_prefix;            // "mobility." or "traffic.", for messages
  std::vector<std::string> columns;  // in place of the header's names
  DecimalMark decimal{};
  std::string time_unit;  // in place of the header's
  DateOrder date_order{};
};

// A movement file, and what the user said about reading it.
struct MovementFile {
  NamedFile file;
  std::optional<NamedFile> activity;
  MovementFormat format{};
  CoordinateUnit coordinates{};
  Presence presence{};
  Dimensions dimensions{};
  TableOptions table{"mobility."};
  std::size_t legs_per_span = kLegsPerSpan;  // changes no position
};

struct TrafficFile {
  NamedFile file;
  TrafficFormat format{};
  TableOptions table{"traffic."};
};

}  // namespace tps
