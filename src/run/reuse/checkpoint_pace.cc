#include "tps/run/reuse/checkpoint_pace.h"

#include <algorithm>
#include <array>
#include "tps/run/reuse/shelf.h"

namespace tps {

bool CheckpointPace::due(Tick reached) const {
  constexpr std::array kPercentMarks{10, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95, 100};
  constexpr int kLateFromPercent = 80;
  constexpr double kEarlyShare = 0.025;
  constexpr double kLateShare = 0.06;

  const auto tick_at = [&](int percent) { return begin_ + (end_ - begin_) * percent / 100; };
  const Cost age = life_.wall();
  const bool on_mark = std::ranges::count(kPercentMarks, reached, tick_at) > 0;
  if (!on_mark && age - last_taken_ < 2 * work_at_risk(age)) {
    return false;
  }
  const double share = on_mark && reached >= tick_at(kLateFromPercent) ? kLateShare : kEarlyShare;
  return spent_ + latest_cost_ <= allowance_ + share * (age - spent_);
}

void CheckpointPace::note_taken(Cost cost) {
  latest_cost_ = cost;
  spent_ += cost;
  last_taken_ = life_.wall();
}

}  // namespace tps
