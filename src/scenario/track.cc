#include "tps/scenario/track.h"

namespace tps {
namespace {

void append_stretch(Track& result, const Track& track, Interval stretch) {
  std::size_t leg = leg_index_at(track, stretch.begin);
  result.push_back({stretch.begin, track[leg].position_at(stretch.begin), track[leg].velocity});
  for (++leg; leg < track.size() && track[leg].start < stretch.end; ++leg) {
    result.push_back(track[leg]);
  }
}

}  // namespace

std::size_t leg_index_at(const Track& track, Time time) {
  return std::ranges::upper_bound(track, time, {}, &Leg::start) - track.begin() - 1;
}

void apply_switches(Track& track, std::vector<PresenceSwitch> switches) {
  if (switches.empty()) {
    return;
  }
  std::ranges::stable_sort(switches, {}, &PresenceSwitch::time);
  switches.insert(switches.begin(), {Time{}, !switches.front().present});
  switches.push_back({kNever});

  Track result;
  for (std::size_t next = 1; next < switches.size(); ++next) {
    const Interval stretch{std::max(Time{}, switches[next - 1].time), switches[next].time};
    if (stretch.end <= stretch.begin) {
      continue;
    }
    if (switches[next - 1].present) {
      append_stretch(result, track, stretch);
    } else {
      result.push_back({stretch.begin, kNowhere, {}});
    }
  }
  track = std::move(result);
}

}  // namespace tps
