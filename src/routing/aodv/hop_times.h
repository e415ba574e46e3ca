#pragma once

#include <algorithm>
#include <optional>

#include "tps/kernel/ids.h"
#include "tps/kernel/state_archive.h"
#include "tps/kernel/time.h"

namespace tps::aodv {

// How long the last three discoveries of each destination took, per hop.
class HopTimes {
 public:
  void add(NodeId destination, Time per_hop) {
    constexpr std::ptrdiff_t kKept = 3;
    if (std::ranges::count(samples_, destination, &Sample::destination) == kKept) {
      samples_.erase(std::ranges::find(samples_, destination, &Sample::destination));
    }
    samples_.push_back({destination, per_hop});
  }

  std::optional<Time> mean(NodeId destination) const {
    Time total{};
    int count = 0;
    for (const Sample& sample : samples_) {
      if (sample.destination == destination) {
        total += sample.per_hop;
        ++count;
      }
    }
    return count == 0 ? std::nullopt : std::optional(total / count);
  }

  void transfer(StateArchive& archive) { archive(samples_); }

 private:
  struct Sample {
    NodeId destination{};
    Time per_hop{};

    void transfer(StateArchive& archive) { archive(destination, per_hop); }
  };

  std::vector<Sample> samples_;
};

}  // namespace tps::aodv
