#include "tps/scenario/formats/step_spans.h"

#include <utility>

namespace tps {

void StepSpans::add_node(std::string name) {
  new_names_.push_back(std::move(name));
  nodes_.emplace_back();
  span_.tracks.emplace_back();
}

void StepSpans::add_leg(std::size_t node, const Leg& leg) {
  Track& track = span_.tracks[node];
  if (track.empty() && leg.start > std::max(Time{}, span_.time.begin)) {
    track.push_back(kNotYetThere);
  }
  track.push_back(leg);
  ++legs_;
}

void StepSpans::leave(const Sighting& last) {
  add_leg(last.node, {time_, last.at, {}});
  add_leg(last.node, {time_ + kUntilLeaving, kNowhere, {}});
}

// A span ends at a step. Every node that is present then starts a leg there, so none is carried
// over; and it must not end in the very instant in which a node leaves.
void StepSpans::add_step(Time time, std::span<const Sighting> sightings) {
  for (const Sighting& sighting : sightings) {
    nodes_[sighting.node] = {time, sighting.at};
  }
  for (const Sighting& before : sightings_) {
    const Node& now = nodes_[before.node];
    if (now.seen_at == time) {
      add_leg(before.node, leg_between(time_, before.at, time, now.at));
    } else {
      leave(before);
    }
  }
  if (legs_ >= legs_in_span(legs_per_span_, nodes_.size()) && time > time_ + kUntilLeaving) {
    hand_over(time);
  }
  time_ = time;
  sightings_.assign(sightings.begin(), sightings.end());
}

void StepSpans::hand_over(Time end) {
  span_.time.end = end;
  sink_(std::exchange(span_, {{end, kNever}, std::vector<Track>(nodes_.size())}),
        std::exchange(new_names_, {}));
  legs_ = 0;
}

void StepSpans::finish() {
  for (const Sighting& last : sightings_) {
    leave(last);
  }
  hand_over(kNever);
}

}  // namespace tps
