#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>
#include "tps/wired/update/backlog.h"

namespace tps::wired {

// The packets that are on their way to each stage.
class Inboxes {
 public:
  Inboxes(const Flowchart& chart, std::span<const Backlog::Packet> packets);

  // Each port's arrivals must come in the order of their times.
  void add(const Arrival& arrival) {
    ports_[lanes_[arrival.lane].port].arrivals.push_back(arrival);
  }
  // Takes a stage's arrivals before `end`, in order. They are valid until the next call.
  std::span<const Arrival> take(const Flowchart::Stage& stage, Time end);
  // In ascending order.
  std::vector<Backlog::Packet> packets() const;

 private:
  struct Port {
    std::vector<Arrival> arrivals;
    std::size_t taken = 0;
  };

  std::span<const Arrival> merge_runs(std::size_t total);

  const Flowchart& chart_;
  const Flowchart::Lane* lanes_;
  std::vector<Port> ports_;
  std::vector<std::span<const Arrival>> runs_;
  std::array<std::vector<Arrival>, 2> merged_;
};

// The flows of one side.
class Sources {
 public:
  // Of the routes for which `wanted` holds.
  Sources(const Flowchart& chart, Side side, Seed seed, Time from,
          const std::function<bool(const Flowchart::Route&)>& wanted);

  void send_until(Time end, Inboxes& inboxes);

 private:
  std::vector<std::pair<std::uint32_t, SendTimes>> lanes_;
};

}  // namespace tps::wired
