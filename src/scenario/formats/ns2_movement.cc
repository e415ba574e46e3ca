#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "tps/scenario/formats/movement_readers.h"
#include "tps/scenario/formats/ns2_commands.h"
#include "tps/scenario/track_builder.h"

namespace tps {
namespace {

// x, y and z. A command may leave some as they are.
using Coordinates = std::array<std::optional<double>, 3>;

Vector3 updated(Vector3 point, const Coordinates& with) {
  return {with[0].value_or(point.x), with[1].value_or(point.y), with[2].value_or(point.z)};
}

struct Move {
  Time time{};
  Coordinates target;
  std::optional<MetresPerSecond> speed;  // none for a jump
};

struct NodeScript {
  std::size_t first_line = 0;
  Coordinates initial;
  std::vector<Move> moves;
  std::vector<PresenceSwitch> switches;
};

Track play(NodeScript& script) {
  std::ranges::stable_sort(script.moves, {}, &Move::time);
  const Time start = script.moves.empty() ? Time{} : std::min(Time{}, script.moves.front().time);
  TrackBuilder track(start, updated({}, script.initial));
  for (const Move& move : script.moves) {
    const Vector3 target = updated(track.position_at(move.time), move.target);
    if (move.speed) {
      track.head_for(move.time, target, *move.speed);
    } else {
      track.jump(move.time, target);
    }
  }
  Track result = std::move(track).finish();
  apply_switches(result, std::move(script.switches));
  return result;
}

// SUMO's exporter first sends each vehicle to where it already is. So does The ONE's report, but
// it overrules that at once.
bool starts_like_a_sumo_vehicle(const NodeScript& script) {
  const bool overruled = script.moves.size() > 1 && script.moves[1].time == script.moves[0].time;
  return !script.moves.empty() && script.moves[0].speed && !overruled && script.switches.empty() &&
         updated({}, script.moves[0].target) == updated({}, {script.initial[0], script.initial[1]});
}

double coordinate(const TclCommand& command, std::size_t position) {
  return command.number(position, "coordinate", -kFarthestMetres, kFarthestMetres);
}

class MovementReader {
 public:
  MovementReader(std::string file, const Warn& warn) : file_(std::move(file)), warn_(warn) {}

  void read(const TclCommand& command) {
    const Ns2Command kind = classify(command);
    if (kind == Ns2Command::create_node) {
      script_of(command, command.word(1));
    } else if (kind == Ns2Command::place) {
      read_place(command);
    } else if (kind == Ns2Command::setdest) {
      read_setdest(command);
    } else if (kind == Ns2Command::join || kind == Ns2Command::leave) {
      script_of(command, switched_.variable_of(command))
          .switches.push_back({command.at.value_or(Time{}), kind == Ns2Command::join});
    } else if (kind == Ns2Command::name_agent) {
      switched_.name_agent(command);
    } else if (kind == Ns2Command::create_object) {
      objects_.emplace(command.word(1));
    } else if (kind == Ns2Command::start || kind == Ns2Command::stop) {
      note_time(command);
      if (!activity_id(command).empty() && !objects_.contains(tcl_variable(command.word(0)))) {
        read_activity(command);
      }
    } else if (kind == Ns2Command::setup && !std::exchange(warned_of_setup_, true)) {
      warn_(
          command.origin().describe("a script's settings for radio, link and routing are not read",
                                    "give them in the scenario, as in --set radio.range=100"));
    }
  }

  void read_activity(const TclCommand& command) {
    if (activity_id(command).empty()) {
      command.reject("this is no line of an activity file",
                     "its form is $ns_ at TIME \"$g(ID) start\", or stop");
    }
    const auto [entry, is_new] = activities_.try_emplace(std::string(activity_id(command)));
    entry->second.origin = is_new ? command.origin() : entry->second.origin;
    entry->second.switches.push_back({command.at.value_or(Time{}), command.word(1) == "start"});
  }

  ParsedTracks finish() {
    if (scripts_.empty()) {
      throw InputError({file_, 1}, "this file places no node",
                       activities_.empty()
                           ? "an ns-2 movement file has lines such as $node_(0) set X_ 12.5"
                           : "give SUMO's mobility file, and this one as mobility.activity");
    }
    warn_of_missing_positions();
    apply_activities();
    warn_of_missing_activity();
    ParsedTracks parsed{
        {}, {.format = "ns-2", .first = first_.value_or(Time{}), .last = last_.value_or(Time{})}};
    parsed.notes.reading =
        activities_.empty() ? "" : "nodes enter and leave as SUMO's activity lines say";
    for (auto& [name, script] : scripts_) {
      parsed.nodes.push_back({name, play(script)});
      script = NodeScript();
    }
    return parsed;
  }

 private:
  struct Activity {
    Origin origin;
    std::vector<PresenceSwitch> switches;
  };

  void note_time(const TclCommand& command) {
    if (command.at) {
      first_ = std::min(first_.value_or(*command.at), *command.at);
      last_ = std::max(last_.value_or(*command.at), *command.at);
    }
  }

  NodeScript& script_of(const TclCommand& command, std::string_view variable) {
    if (command.at.value_or(Time{}) < Time{} && !std::exchange(warned_of_negative_time_, true)) {
      warn_(
          command.origin().describe("commands at negative times are played before the run starts"));
    }
    note_time(command);
    const auto [entry, is_new] =
        scripts_.try_emplace(node_name(command, variable), NodeScript{command.line});
    if (is_new) {
      Place{command.file, command.line}.admit_node(entry->first, scripts_.size() - 1);
    }
    return entry->second;
  }

  void apply_activities() {
    std::vector<std::string> unknown;
    for (const auto& [name, activity] : activities_) {
      if (const auto script = scripts_.find(name); script != scripts_.end()) {
        std::ranges::copy(activity.switches, std::back_inserter(script->second.switches));
      } else {
        unknown.push_back(name);
      }
    }
    if (!unknown.empty()) {
      warn_(
          activities_.at(unknown.front())
              .origin.describe(
                  fmt::format(
                      "{} node(s), such as {}, have an activity but no movement, and are left out",
                      unknown.size(), in_quotes(unknown.front())),
                  "check that both files are of one run"));
    }
    const std::size_t always_present = scripts_.size() - (activities_.size() - unknown.size());
    if (!activities_.empty() && always_present > 0) {
      warn_(Origin{file_}.describe(
          fmt::format("{} node(s) have no activity, and are always present", always_present)));
    }
  }

  void warn_of_missing_activity() const {
    std::set<std::pair<Time, Time>> stays;
    for (const auto& [name, script] : scripts_) {
      if (!starts_like_a_sumo_vehicle(script)) {
        return;
      }
      stays.emplace(script.moves.front().time, script.moves.back().time);
    }
    if (stays.size() > 1) {
      warn_(Origin{file_}.describe(
          "this looks like SUMO's export, whose vehicles relay packets before they enter and after "
          "they leave",
          "give its activity file as mobility.activity, or read the FCD file itself"));
    }
  }

  NodeScript& subject_of(const TclCommand& command) {
    return script_of(command, tcl_variable(command.word(0)));
  }

  void read_place(const TclCommand& command) {
    command.require_words(4, "$node_(ID) set X_ METRES");
    NodeScript& script = subject_of(command);
    Coordinates& coordinates =
        command.at ? script.moves.emplace_back(Move{*command.at}).target : script.initial;
    coordinates.at(command.word(2).front() - 'X') = coordinate(command, 3);
  }

  void read_setdest(const TclCommand& command) {
    constexpr std::size_t kWordsWithHeight = 6;
    constexpr double kFastest = 1e15;
    Move move{command.at.value_or(Time{})};
    if (command.words.size() == kWordsWithHeight) {
      move.target[2] = coordinate(command, 4);
    } else {
      command.require_words(kWordsWithHeight - 1, "$node_(ID) setdest X Y SPEED");
    }
    move.target[0] = coordinate(command, 2);
    move.target[1] = coordinate(command, 3);
    move.speed = {command.number(command.words.size() - 1, "speed", 0, kFastest)};
    subject_of(command).moves.push_back(move);
  }

  void warn_of_missing_positions() const {
    const auto unplaced = [](const auto& node) {
      return !node.second.initial[0] || !node.second.initial[1];
    };
    const auto first = std::ranges::find_if(scripts_, unplaced);
    if (first != scripts_.end()) {
      warn_(Origin{file_, first->second.first_line}.describe(
          fmt::format("{} node(s), such as {}, lack an initial X_ or Y_, which counts as 0",
                      std::ranges::count_if(scripts_, unplaced), in_quotes(first->first)),
          "if your script sets the positions, copy them into this file"));
    }
  }

  std::string file_;
  const Warn& warn_;
  std::map<std::string, NodeScript> scripts_;
  std::map<std::string, Activity> activities_;
  std::set<std::string, std::less<>> objects_;
  SwitchedNodes switched_;
  std::optional<Time> first_;
  std::optional<Time> last_;
  bool warned_of_negative_time_ = false;
  bool warned_of_setup_ = false;
};

}  // namespace

ParsedTracks read_ns2_movement(TextStream& text, const MovementFile& file, const Warn& warn) {
  MovementReader reader(text.name(), warn);
  for_each_tcl_command(text, [&](const TclCommand& command) { reader.read(command); });
  if (file.activity) {
    TextStream activity(*file.activity);
    std::size_t commands = 0;
    for_each_tcl_command(activity, [&](const TclCommand& command) {
      reader.read_activity(command);
      ++commands;
    });
    if (commands == 0) {
      throw InputError({activity.name(), 1}, "this activity file is empty",
                       "make it again, or remove mobility.activity");
    }
  }
  return reader.finish();
}

}  // namespace tps
