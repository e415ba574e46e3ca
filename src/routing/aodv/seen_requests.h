#pragma once

#include <algorithm>

#include "tps/routing/aodv/messages.h"

namespace tps::aodv {

// The requests that a node has handled. Time is cut into periods, and a request is remembered for
// the rest of its period and all of the next.
class SeenRequests {
 public:
  explicit SeenRequests(Time period) : period_(period) {}

  // Most copies follow the first closely, and this finds them without leaving the object.
  bool is_latest(const Request& request, Time now) const {
    const bool listed = std::ranges::count(latest_, key_of(request)) > 0;
    return listed && now < period_end_;
  }

  bool contains(const Request& request, Time now) {
    age(now);
    return std::find(seen_.rbegin(), seen_.rend(), key_of(request)) != seen_.rend();
  }

  void add(const Request& request, Time now) {
    age(now);
    seen_.push_back(key_of(request));
    latest_ = {key_of(request), latest_[0], latest_[1], latest_[2]};
  }

  void transfer(StateArchive& archive, Time now) {
    age(now);
    archive(seen_, older_count_);
  }

 private:
  // Never 0, because ids start at 1.
  static std::uint64_t key_of(const Request& request) {
    return (std::uint64_t{index(request.origin)} << 32) | request.id;
  }

  void age(Time now) {
    if (now < period_end_) {
      return;
    }
    const bool idle_period = now >= period_end_ + period_;
    seen_.erase(seen_.begin(), idle_period ? seen_.end() : seen_.begin() + older_count_);
    latest_ = {};
    older_count_ = std::ssize(seen_);
    period_end_ = now - now % period_ + period_;
  }

  std::array<std::uint64_t, 4> latest_{};
  Time period_end_{};
  Time period_;
  std::vector<std::uint64_t> seen_;
  std::ptrdiff_t older_count_ = 0;  // the first so many are of the period before this one
};

}  // namespace tps::aodv
