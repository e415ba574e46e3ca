#pragma once

#include <vector>
#include "tps/kernel/state_archive.h"
#include "tps/wired/model.h"

namespace tps::wired {

// All that decides a serial run of a wired network without stand-ins, but for its duration. It is
// stored with a journal, so that a later run can see what differs.
struct Blueprint {
  // A channel, with the queue before it.
  struct Link {
    ComponentId id{};
    NodeId sender{};
    NodeId receiver{};
    BitsPerSecond rate;
    Time delay{};
    std::uint64_t queue = 0;

    // Links of two blueprints are the same one if this is.
    std::uint64_t key() const { return Digest().add(id).add(sender).add(receiver).low_bits(); }
    bool has_timing_of(const Link& other) const {
      return rate == other.rate && delay == other.delay;
    }
  };

  struct Route {
    Flow flow;  // its ends are tags
    std::vector<std::uint32_t> links;

    void transfer(StateArchive& archive);
  };

  Blueprint() = default;
  Blueprint(const Model& model, const Workload& workload);

  // About how many times a packet arrives somewhere.
  double expected_events(Interval span) const;
  Digest digest() const;
  void transfer(StateArchive& archive) { archive(seed, links, routes); }

  Seed seed{};
  std::vector<Link> links;    // by ChannelIndex
  std::vector<Route> routes;  // by flow
};

}  // namespace tps::wired
