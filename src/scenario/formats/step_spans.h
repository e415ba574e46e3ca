#pragma once

#include "tps/scenario/formats/samples.h"

namespace tps {

// Turns steps that each list the nodes present into spans, holding only the span under way.
class StepSpans {
 public:
  StepSpans(std::size_t legs_per_span, const SpanSink& sink)
      : legs_per_span_(legs_per_span), sink_(sink) {}

  struct Sighting {
    std::size_t node = 0;  // counted in the order of add_node()
    Vector3 at;
  };

  void add_node(std::string name);
  // Times rise, from 0 or later. No node may be listed twice.
  void add_step(Time time, std::span<const Sighting> sightings);
  void finish();

 private:
  struct Node {
    Time seen_at = Time::min();
    Vector3 at;
  };

  void add_leg(std::size_t node, const Leg& leg);
  void leave(const Sighting& last);
  void hand_over(Time end);

  std::size_t legs_per_span_;
  const SpanSink& sink_;
  std::vector<Node> nodes_;
  std::vector<std::string> new_names_;
  Time time_{};
  std::vector<Sighting> sightings_;  // at `time_`; where they lead, only the next step tells
  Span span_;
  std::size_t legs_ = 0;
};

}  // namespace tps
