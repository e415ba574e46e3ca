#include "tps/scenario/formats/samples.h"

#include <fmt/core.h>

namespace tps {
namespace {

void append_legs(Track& track, std::span<const Sample> samples) {
  for (std::size_t at = 0; at + 1 < samples.size(); ++at) {
    const Sample& next = samples[at + 1];
    if (samples[at].time < next.time) {
      track.push_back(leg_between(samples[at].time, samples[at].at, next.time, next.at));
    }
  }
  track.push_back({samples.back().time, samples.back().at, {}});
}

// The node is absent wherever one of `steps` lacks it, and outside its samples.
Track track_while_listed(std::span<const Sample> samples, std::span<const Time> steps) {
  const auto skips_a_step = [&](const Sample& one, const Sample& next) {
    const auto step = std::ranges::upper_bound(steps, one.time);
    return step != steps.end() && *step < next.time;
  };
  Track track(samples.front().time > Time{} ? 1 : 0, kNotYetThere);
  while (!samples.empty()) {
    const auto before_gap = std::ranges::adjacent_find(samples, skips_a_step);
    const std::size_t count =
        std::min<std::size_t>(before_gap - samples.begin() + 1, samples.size());
    append_legs(track, samples.first(count));
    track.push_back({track.back().start + kUntilLeaving, kNowhere, {}});
    samples = samples.subspan(count);
  }
  return track;
}

}  // namespace

Track track_through(std::span<const Sample> samples) {
  Track track;
  track.reserve(samples.size() + 1);
  if (samples.front().time > Time{}) {
    track.push_back({Time{}, samples.front().at, {}});
  }
  append_legs(track, samples);
  return track;
}

std::string describe(Presence presence) {
  if (presence == Presence::always) {
    return "nodes stay before their first sample and after their last";
  }
  return presence == Presence::listed ? "nodes are present while they are listed"
                                      : "nodes are present from their first sample to their last";
}

void SampleTable::add(std::string_view name, Sample sample, const Place& place) {
  const std::size_t number = numbers_.find(name).value_or(nodes_.size());
  if (number == nodes_.size()) {
    place.admit_node(name, number);
    numbers_.add(name, number);
    nodes_.push_back({std::string(name), {}, place.line});
  }
  nodes_[number].samples.push_back(sample);
}

std::vector<Time> SampleTable::sort_and_list_steps(Time origin) {
  std::vector<Time> steps;
  for (const Time step : empty_steps_) {
    steps.push_back(step - origin);
  }
  for (Node& node : nodes_) {
    std::ranges::stable_sort(node.samples, {}, &Sample::time);
    for (Sample& sample : node.samples) {
      sample.time -= origin;
      steps.push_back(sample.time);
    }
  }
  std::ranges::sort(steps);
  return {steps.begin(), std::unique(steps.begin(), steps.end())};
}

void SampleTable::warn_of_jumps(const std::string& file, const Warn& warn) const {
  for (const Node& node : nodes_) {
    const auto jump =
        std::ranges::adjacent_find(node.samples, [](const Sample& one, const Sample& next) {
          return one.time == next.time && one.at != next.at;
        });
    if (jump != node.samples.end()) {
      return warn(Origin{file, node.first_line}.describe(
          fmt::format("node {} is in two places at {:g} s, and jumps to the later one",
                      in_quotes(node.name), to_seconds(jump->time)),
          "check that the ids and times are in the columns that tps takes them from"));
    }
  }
}

// A node with one sample is plainly meant to be fixed.
void SampleTable::warn_of_parked_nodes(const TraceNotes& notes, const std::string& file,
                                       const Warn& warn) const {
  const auto parked = std::ranges::count_if(nodes_, [&](const Node& node) {
    const bool stops = node.samples.size() > 1 && node.samples.back().time < notes.last;
    return stops || node.samples.front().time > notes.first;
  });
  if (parked > 0) {
    warn(Origin{file}.describe(
        fmt::format("the samples of {} node(s) start late or stop early, and they stay and relay "
                    "meanwhile",
                    parked),
        R"(set mobility.presence to "first-to-last" if they enter and leave, or to "always")"));
  }
}

ParsedTracks SampleTable::finish(Presence wanted, Presence usual, Time origin,
                                 const std::string& file, const Warn& warn) && {
  if (empty()) {
    throw InputError({file, 1}, "this file places no node", "check that it is not cut short");
  }
  const Presence presence = wanted == Presence::automatic ? usual : wanted;
  std::vector<Time> steps = sort_and_list_steps(origin);
  ParsedTracks parsed{{}, {.reading = describe(presence), .first = kNever, .last = Time::min()}};
  for (const Node& node : nodes_) {
    parsed.notes.first = std::min(parsed.notes.first, node.samples.front().time);
    parsed.notes.last = std::max(parsed.notes.last, node.samples.back().time);
  }
  warn_of_jumps(file, warn);
  if (wanted == Presence::automatic && usual == Presence::always) {
    warn_of_parked_nodes(parsed.notes, file, warn);
  }
  if (presence != Presence::listed) {
    steps.clear();
  }
  for (Node& node : nodes_) {
    const std::vector<Sample> samples = std::move(node.samples);
    parsed.nodes.push_back({std::move(node.name), presence == Presence::always
                                                      ? track_through(samples)
                                                      : track_while_listed(samples, steps)});
  }
  return parsed;
}

}  // namespace tps
