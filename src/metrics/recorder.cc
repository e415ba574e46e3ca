#include "tps/metrics/recorder.h"

#include <algorithm>
#include <utility>

namespace tps {

Tally Stretch::all_fates() const {
  Tally all = tally;
  for (const Fate& fate : inherited) {
    all.add(fate);
  }
  return all;
}

void Recorder::note_fate(const Fate& fate) {
  if (watcher_) {
    watcher_(fate.record);
  }
  if (fate.packet.born < stretch_begin_) {
    stretch_.inherited.push_back(fate);
    outside_tally_.delivered += fate.delivered() ? 1 : 0;
  } else {
    stretch_.tally.add(fate);
    stretch_.breakdown.add(fate);
  }
}

Activity Recorder::activity() const {
  return outside_tally_ + activity_of(stretch_.tally);
}

Stretch Recorder::take_stretch() {
  outside_tally_ = activity();
  Stretch ended =
      with_open_packets(std::exchange(stretch_, {.breakdown = stretch_.breakdown.blank()}));
  stretch_begin_ = stretch_end();
  return ended;
}

Stretch Recorder::stretch_so_far() const {
  return with_open_packets(stretch_);
}

Stretch Recorder::with_open_packets(Stretch stretch) const {
  for (const PacketId& id : packets_without_fate()) {
    (id.born < stretch_begin_ ? stretch.still_open : stretch.opened).push_back(id);
  }
  std::ranges::sort(stretch.opened);
  std::ranges::sort(stretch.still_open);
  return stretch;
}

void Recorder::go_on_with(Stretch stretch, Time begin) {
  stretch_begin_ = begin;
  stretch_.tally = std::move(stretch.tally);
  stretch_.breakdown += stretch.breakdown;
  stretch_.inherited = std::move(stretch.inherited);
}

}  // namespace tps
