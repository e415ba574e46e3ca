#pragma once

#include <span>

#include "tps/routing/dsdv/config.h"
#include "tps/routing/dsdv/merge_kernel.h"
#include "tps/routing/dsdv/rank.h"
#include "tps/routing/payload.h"

namespace tps::dsdv {

// An update holds one Rank word for each node: the offer as its receivers see it, one hop farther,
// or 0 if that node is not listed.
struct Update {
  Payload offers;
  std::uint32_t listed = 0;
};

// One node's routes, and the rules by which they change and are advertised.
class Table {
 public:
  Table(const Config& config, NodeId self, std::uint32_t node_count, VectorPath path);

  static double bytes_per_entry();

  Rank rank(NodeId destination) const { return Rank(ranks_[index(destination)]); }
  NodeId next_hop(NodeId destination) const { return entries_[index(destination)].next_hop; }

  // Takes what it should of a neighbour's offers. Returns a time before which none of the triggers
  // that it set is due.
  Time merge(std::span<const std::uint32_t> offers, NodeId neighbor, Time now);
  // Makes an entry that is not advertised until an offer replaces it.
  void add_unadvertised(NodeId destination, std::uint32_t metric);
  // Breaks all routes through a neighbour. Returns whether there were any; they trigger now.
  bool break_routes_via(NodeId neighbor, Time now);

  // Whether an incremental update would list so much that a full one is due instead.
  bool changes_are_many(Time now) const;
  Update make_full_update(Time now);
  Update make_incremental_update(Time now);

  // Each entry has at most one pending trigger. Those that were put off fire together, as one. Of
  // those that are due just now, one fires and the rest remain.
  struct Triggers {
    bool fired = false;
    Time next = kNever;
  };
  Triggers take_triggers(Time now);
  Time next_trigger() const;

  void transfer(StateArchive& archive);

 private:
  struct Entry {
    Time advertise_at{};  // held back until then
    Time settling_time{};
    Time number_accepted_at{};
    Time last_improved_at{};
    NodeId next_hop{};
    std::uint16_t advertised_metric = kInfinity;
    bool new_number = false;
    bool new_metric = false;

    bool changed_and_due(Time now) const {
      const bool due = advertise_at <= now;
      return (new_number | new_metric) & due;
    }
  };

  Time accept(std::uint32_t destination, Rank offer, NodeId neighbor, Time now);
  Time contradict(std::uint32_t destination, Time now);
  template <class Wanted>
  Update list(const Wanted& wanted, bool clears_new_metric);

  const Config& config_;
  NodeId self_;
  MergeKernel kernel_;
  std::uint32_t size_ = 1;
  // By destination.
  std::vector<std::uint32_t> ranks_;
  std::vector<Entry> entries_;
  std::vector<Time> triggers_;
};

}  // namespace tps::dsdv
