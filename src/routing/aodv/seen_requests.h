#pragma once

#include <algorithm>

#include "tps/routing/aodv/messages.h"

namespace tps::aodv {

// The requests that a node has handled. Time is cut into periods, and a request is remembered for
// the rest of its period and all of the next.
class SeenRequests {
 public:
  explicit SeenRequests(Time period) : period_(period) {}

  // Returns whether the request is new.
  bool note(const Request& request, Time now) {
    age(now);
    const std::uint64_t key = (std::uint64_t{index(request.origin)} << 32) | request.id;
    // Copies come soon after the first, so the search starts at the newest.
    if (std::find(seen_.rbegin(), seen_.rend(), key) != seen_.rend()) {
      return false;
    }
    seen_.push_back(key);
    return true;
  }

  void transfer(StateArchive& archive, Time now) {
    age(now);
    archive(seen_, older_count_);
  }

 private:
  void age(Time now) {
    if (now < period_end_) {
      return;
    }
    const bool idle_period = now >= period_end_ + period_;
    seen_.erase(seen_.begin(), idle_period ? seen_.end() : seen_.begin() + older_count_);
    older_count_ = std::ssize(seen_);
    period_end_ = now - now % period_ + period_;
  }

  Time period_;
  Time period_end_{};
  std::vector<std::uint64_t> seen_;
  std::ptrdiff_t older_count_ = 0;  // the first so many are of the period before this one
};

}  // namespace tps::aodv
