#include "tps/scenario/ns2_movement.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "tps/scenario/ns2_commands.h"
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
  return std::move(track).finish();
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
      subject_of(command).switches.push_back(
          {command.at.value_or(Time{}), kind == Ns2Command::join});
    }
  }

  Movement finish() {
    if (scripts_.empty()) {
      throw InputError({file_}, "this file places no node",
                       "an ns-2 movement file has lines such as $node_(0) set X_ 12.5");
    }
    warn_of_missing_positions();
    std::vector<NamedTrack> tracks;
    for (auto& [name, script] : scripts_) {
      tracks.push_back({name, play(script)});
    }
    Movement movement(std::move(tracks));
    for (auto& [name, script] : scripts_) {
      movement.apply_switches(movement.find(name).value(), std::move(script.switches));
    }
    return movement;
  }

 private:
  NodeScript& script_of(const TclCommand& command, std::string_view variable) {
    if (command.at.value_or(Time{}) < Time{} && !std::exchange(warned_of_negative_time_, true)) {
      warn_(
          command.origin().describe("commands at negative times are played before the run starts"));
    }
    return scripts_.try_emplace(node_name(command, variable), NodeScript{command.line})
        .first->second;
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
  bool warned_of_negative_time_ = false;
};

}  // namespace

Movement read_ns2_movement(const NamedFile& file, const Warn& warn) {
  const std::string name = file.path.string();
  MovementReader reader(name, warn);
  for_each_tcl_command(read_text(file), name,
                       [&](const TclCommand& command) { reader.read(command); });
  return reader.finish();
}

}  // namespace tps
