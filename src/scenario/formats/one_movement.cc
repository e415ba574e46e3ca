#include <fmt/core.h>

#include "tps/scenario/formats/clock.h"
#include "tps/scenario/formats/movement_readers.h"
#include "tps/scenario/formats/projection.h"

namespace tps {
namespace {

bool next_words(TextStream& text, Words& words) {
  while (const std::optional<std::string_view> line = text.next_line()) {
    if (!says_nothing(*line)) {
      split_at_blanks(*line, words);
      return true;
    }
  }
  return false;
}

// Returns MINT. The other bounds are often loose, so nothing is taken from them.
double read_header(TextStream& text) {
  Words words;
  next_words(text, words);
  const Place place{text.name(), text.line()};
  if (words.size() != 6 && words.size() != 8) {
    place.reject("this is not the header of a movement file for The ONE",
                 "its form is MINT MAXT MINX MAXX MINY MAXY");
  }
  for (const std::string_view bound : words) {
    place.within(parse_number(bound), bound, "bound", -Box::kHuge, Box::kHuge);
  }
  return place.within(parse_number(words[0]), words[0], "time", -kLongestSeconds,
                      kLatestUnixSeconds);
}

}  // namespace

ParsedTracks read_one_movement(TextStream& text, const MovementFile& file, const Warn& warn) {
  const double start = read_header(text);
  const bool in_degrees = file.coordinates == CoordinateUnit::degrees;
  Projection projection;
  SampleTable samples;
  for (Words words; next_words(text, words);) {
    const Place place{text.name(), text.line()};
    if (words.size() != 4 && words.size() != 5) {
      place.reject(fmt::format("this row has {} fields", words.size()),
                   "its form is TIME ID X Y; check that the file is not cut short");
    }
    const double seconds = place.within(parse_number(words[0]), words[0], "time",
                                        start - kLongestSeconds, start + kLongestSeconds);
    const Vector3 at{place.coordinate(words[2]), place.coordinate(words[3]),
                     words.size() == 5 ? place.coordinate(words[4]) : 0};
    samples.add(words[1], {exact_time(seconds), in_degrees ? projection.to_metres(at, place) : at},
                place);
  }
  ParsedTracks parsed = std::move(samples).finish(file.presence, Presence::always,
                                                  exact_time(start), text.name(), warn);
  parsed.notes.format = "The ONE";
  parsed.notes.reading += start != 0 ? fmt::format("; times count from {} s", start) : "";
  parsed.notes.reading += in_degrees ? "; " + projection.describe() : "";
  if (start >= kEarliestUnixSeconds) {
    parsed.notes.clock_origin = exact_time(start);
  }
  return parsed;
}

}  // namespace tps
