#pragma once

#include "tps/scenario/workload.h"
#include "tps/wired/shortest_paths.h"

namespace tps::wired {

// Never 0, so a packet cannot cross a link within one instant.
inline Time wire_time(Octets size, BitsPerSecond rate) {
  return std::max(Time(1), transmission_time(size, rate));
}

enum class StepIndex : std::uint32_t {};

// Paths never change, so each flow's way is worked out once, as steps that branch wherever it
// enters a sub-network with a stand-in. A packet carries its step. So it finishes on the form that
// it entered, whatever is swapped meanwhile.
struct Step {
  enum class Kind : std::uint8_t {
    send,     // over channel `target`, for `span` on the wire
    land,     // the same, where nothing but `wait` and `deliver` follows: that needs no event
    choose,   // `next` if sub-network `target` is detailed, else `instead`
    wait,     // for `span` in the latency stand-in of `target`, and what it has learnt
    deliver,  // after `target` hops
  };

  Kind kind{};
  bool leaves = false;  // of `wait`: the packet goes on beyond the sub-network
  std::uint32_t target = 0;
  StepIndex next{};
  StepIndex instead{};
  std::uint32_t flow = 0;
  Octets size;  // of the flow's packets
  Time span{};
};

// One flow's way through a sub-network whose stand-in is "latency".
struct Crossing {
  Path channels;
  bool leaves = false;
  Time latency{};  // with empty queues
  double packets_per_second = 0;
};

struct Routes {
  std::vector<Step> steps;
  std::vector<StepIndex> first_step;             // by flow; each flow's steps are consecutive
  std::vector<std::pair<NodeId, NodeId>> ends;   // by flow: the tags of its hosts
  std::vector<StepIndex> lowest_step;            // by flow
  std::vector<std::vector<Crossing>> crossings;  // by sub-network

  const Step& operator[](StepIndex step) const { return steps[at(step)]; }
};

// Throws InputError if a destination cannot be reached.
Routes plan_routes(const Topology& topology, const Workload& workload);

}  // namespace tps::wired
