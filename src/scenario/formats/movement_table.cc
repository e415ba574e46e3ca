#include <fmt/core.h>

#include <array>
#include <set>

#include "tps/scenario/formats/clock.h"
#include "tps/scenario/formats/movement_readers.h"
#include "tps/scenario/formats/projection.h"
#include "tps/scenario/formats/timestamps.h"

namespace tps {
namespace {

// In each list the more telling name comes first.
const Names kTime{"time",      "timesteptime", "t",        "simtime", "simulationtime",
                  "timestamp", "datetime",     "timestep", "seconds", "sec",
                  "ts",        "epoch",        "unixtime", "date"};
const Names kId{"node",    "nodeid",   "vehicleid", "deviceid", "vehid",   "userid",
                "hostid",  "agentid",  "uavid",     "droneid",  "carid",   "taxiid",
                "trackid", "objectid", "id",        "vehicle",  "device",  "host",
                "user",    "agent",    "nodename",  "name",     "personid"};
const Names kX{"x",           "vehiclex", "posx", "xpos",  "positionx", "xposition", "xcoord",
               "xcoordinate", "coordx",   "locx", "nodex", "easting",   "east",      "personx"};
const Names kY{"y",           "vehicley", "posy", "ypos",  "positiony", "yposition", "ycoord",
               "ycoordinate", "coordy",   "locy", "nodey", "northing",  "north",     "persony"};
const Names kZ{"z",         "vehiclez", "posz",        "zpos",   "positionz",
               "zposition", "zcoord",   "zcoordinate", "coordz", "locz",
               "nodez",     "altitude", "alt",         "height", "elevation"};
const Names kLongitude{"longitude", "lon", "lng", "long"};
const Names kLatitude{"latitude", "lat"};

constexpr auto kLengthUnits = std::to_array<Unit>({{"m", 1},
                                                   {"meter", 1},
                                                   {"meters", 1},
                                                   {"metre", 1},
                                                   {"metres", 1},
                                                   {"km", 1e3},
                                                   {"cm", 1e-2},
                                                   {"mm", 1e-3},
                                                   {"ft", 0.3048}});

bool is_movement_header(const Header& header) {
  const bool has_place =
      (header.has(kX) && header.has(kY)) || (header.has(kLongitude) && header.has(kLatitude));
  return has_place && header.has(kTime) && header.has(kId);
}

constexpr TableKind kPositions{is_movement_header, 4, "time, id, x, y"};

// The time comes first, unless the first column cannot be one or only the second has fractions.
std::optional<Words> guess_columns(std::span<const std::vector<std::string>> rows) {
  std::array<bool, 2> all_times{true, true};
  std::array<bool, 2> has_fractions{};
  std::size_t width = 0;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t at = 0; at < row.size(); ++at) {
      width = row[at].empty() ? width : std::max(width, at + 1);
      if (at < all_times.size()) {
        all_times[at] &=
            readings_of(row[at]).any() || is_timestamp(row[at]) || parse_clock(row[at]);
        has_fractions[at] |= row[at].find_first_of(".,:") != std::string::npos;
      }
    }
  }
  const bool id_first = all_times[1] && (!all_times[0] || (has_fractions[1] && !has_fractions[0]));
  Words names{id_first ? "id" : "time", id_first ? "time" : "id", "x", "y"};
  if (width == names.size() + 1) {
    names.emplace_back("z");
  }
  return width <= names.size() ? std::optional(names) : std::nullopt;
}

// An array of floats writes the id 7 as 7.0. Returns whether every id was such, and is mended.
bool mend_float_ids(std::vector<NamedTrack>& nodes) {
  std::set<std::string> mended;
  for (const NamedTrack& node : nodes) {
    const std::optional<std::string> id = id_behind_float(node.name);
    if (!id || !mended.insert(*id).second) {
      return false;
    }
  }
  for (NamedTrack& node : nodes) {
    node.name = id_behind_float(node.name).value();
  }
  return true;
}

// The columns of one kind of node. SUMO's converter has separate ones for persons.
struct NodeColumns {
  Column id;
  Column x;
  Column y;
  std::optional<Column> z;
  std::string prefix;  // for an id that another kind has taken
};

class MovementTableReader {
 public:
  MovementTableReader(TextStream& text, const MovementFile& file, const Warn& warn)
      : file_(file),
        warn_(warn),
        table_(text, kPositions, file.table, warn, guess_columns),
        clock_(table_),
        time_(table_.required_column(kTime)) {
    const Header& header = table_.header();
    const bool geographic = !header.has(kX) && header.has(kLongitude);
    kinds_.push_back(
        {table_.required_column(kId), table_.required_column(geographic ? kLongitude : kX),
         table_.required_column(geographic ? kLatitude : kY), table_.column(kZ), "vehicle:"});
    for (const std::string kind : {"person", "container"}) {
      const std::optional<Column> id = table_.column({kind + "id"});
      if (id && id->position != kinds_[0].id.position && header.has({kind + "x"})) {
        kinds_.push_back({*id, table_.required_column({kind + "x"}),
                          table_.required_column({kind + "y"}), table_.column({kind + "z"}),
                          kind + ":"});
      }
    }
    const bool unit_is_degrees = among(in_lower_case(kinds_[0].x.unit), {"deg", "degrees", "°"});
    if (file.coordinates == CoordinateUnit::degrees ||
        (file.coordinates == CoordinateUnit::automatic && (geographic || unit_is_degrees))) {
      projection_.emplace();
    }
    units_apply_ = !projection_ && !unit_is_degrees;
  }

  ParsedTracks read() && {
    while (table_.next_row()) {
      read_row();
    }
    const std::optional<Time> origin = clock_.earliest_timestamp();
    ParsedTracks parsed =
        std::move(samples_).finish(file_.presence, from_sumo_ ? Presence::listed : Presence::always,
                                   origin.value_or(Time{}), file_.file.path.string(), warn_);
    reject_spreadsheet_dates(parsed.notes);
    if (line_without_height_ != 0 && has_heights_) {
      warn_(Origin{file_.file.path.string(), line_without_height_}.describe(
          "this row, unlike others, has no z, which counts as 0"));
    }
    if (!from_sumo_ && mend_float_ids(parsed.nodes)) {
      parsed.notes.reading += "; ids such as 7.0 are 7";
    }
    parsed.notes.format = "CSV";
    parsed.notes.clock_origin = origin;
    parsed.notes.reading += origin ? "; times count from the earliest timestamp" : "";
    parsed.notes.reading += projection_ ? "; " + projection_->describe() : "";
    return parsed;
  }

 private:
  double coordinate(const Column& column, bool has_unit) const {
    return table_.number_within(column, has_unit ? table_.factor_of(column, kLengthUnits) : 1,
                                -kFarthestMetres, kFarthestMetres);
  }

  void read_row() {
    const Time time = clock_.instant(time_);
    bool lists_a_node = false;
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
      const NodeColumns& columns = kinds_[kind];
      if (table_.is_filled(columns.id) || table_.is_filled(columns.x) ||
          table_.is_filled(columns.y)) {
        read_sample(kind, time);
        lists_a_node = true;
      }
    }
    if (lists_a_node) {
      return;
    }
    if (!from_sumo_ && !table_.row_has(kinds_[0].y)) {
      table_.place().reject("this row has only a time", "check that the file is not cut short");
    }
    samples_.add_empty_step(time);
  }

  void read_sample(std::size_t kind, Time time) {
    const NodeColumns& columns = kinds_[kind];
    const Place place = table_.place();
    Vector3 at{coordinate(columns.x, units_apply_), coordinate(columns.y, units_apply_)};
    if (table_.is_filled(columns.z)) {
      at.z = coordinate(*columns.z, true);
      has_heights_ = true;
    } else if (line_without_height_ == 0) {
      line_without_height_ = place.line;
    }
    std::string name = id_in(table_.cell(columns.id));
    if (kinds_.size() > 1) {
      const std::size_t owner = owners_.find(name).value_or(kind);
      owners_.add(name, owner);
      name.insert(0, owner == kind ? "" : columns.prefix);
    }
    samples_.add(name, {time, projection_ ? projection_->to_metres(at, place) : at}, place);
  }

  // Days since 1900 would pass for seconds, but make a trace that starts late and is over at once.
  void reject_spreadsheet_dates(const TraceNotes& notes) const {
    using namespace std::chrono_literals;
    const bool unit_is_stated = !time_.unit.empty() || !file_.table.time_unit.empty();
    const Time length = notes.last - notes.first;
    if (!unit_is_stated && notes.first > 36'000s && notes.last < 55'000s && length > 0s &&
        length < 2s) {
      table_.place().reject("these times look like a spreadsheet's dates, in days",
                            R"(set mobility.time_unit to "d" if they are, or to "s")");
    }
  }

  const MovementFile& file_;
  const Warn& warn_;
  Table table_;
  Clock clock_;
  Column time_;
  bool from_sumo_ = table_.header().has({"timesteptime"});
  std::vector<NodeColumns> kinds_;
  NameNumbers owners_;  // of each id, the kind that used it first
  std::optional<Projection> projection_;
  bool units_apply_ = true;
  bool has_heights_ = false;
  std::size_t line_without_height_ = 0;
  SampleTable samples_;
};

}  // namespace

bool has_movement_header(std::string_view head) {
  return find_header(head, kPositions).has_value();
}

ParsedTracks read_movement_table(TextStream& text, const MovementFile& file, const Warn& warn) {
  return MovementTableReader(text, file, warn).read();
}

}  // namespace tps
