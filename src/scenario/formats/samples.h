#pragma once

#include <unordered_map>

#include "tps/scenario/formats/options.h"
#include "tps/scenario/formats/place.h"
#include "tps/scenario/formats/words.h"
#include "tps/scenario/trace.h"

namespace tps {

// A whole movement file, before it is cut into spans.
struct ParsedTracks {
  std::vector<NamedTrack> nodes;
  TraceNotes notes;
};

// Where a node is at an instant. It moves uniformly from one sample to the next.
struct Sample {
  Time time{};
  Vector3 at;
};

// A node is still present at the very instant of its last sample.
inline constexpr Time kUntilLeaving{1};

// For samples in the order of their times. The node rests before the first and after the last, and
// of two at one instant it reaches the first and jumps to the second.
Track track_through(std::span<const Sample> samples);

// Numbers names in the order of their first use.
class NameNumbers {
 public:
  std::optional<std::size_t> find(std::string_view name) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
  }
  void add(std::string_view name, std::size_t number) { numbers_.emplace(name, number); }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::unordered_map<std::string, std::size_t, Hash, std::equal_to<>> numbers_;
};

// Collects samples in any order.
class SampleTable {
 public:
  // Throws InputError.
  void add(std::string_view name, Sample sample, const Place& place);
  // A time at which the file lists no node.
  void add_empty_step(Time time) { empty_steps_.push_back(time); }
  bool empty() const { return nodes_.empty(); }

  // Times count from `origin`. `wanted` is the user's choice, and `usual` the format's.
  ParsedTracks finish(Presence wanted, Presence usual, Time origin, const std::string& file,
                      const Warn& warn) &&;

 private:
  struct Node {
    std::string name;
    std::vector<Sample> samples;
    std::size_t first_line = 0;
  };

  std::vector<Time> sort_and_list_steps(Time origin);
  void warn_of_jumps(const std::string& file, const Warn& warn) const;
  void warn_of_parked_nodes(const TraceNotes& notes, const std::string& file,
                            const Warn& warn) const;

  NameNumbers numbers_;
  std::vector<Node> nodes_;
  std::vector<Time> empty_steps_;
};

std::string describe(Presence presence);

}  // namespace tps
