#include "tps/metrics/recorder.h"

#include <algorithm>
#include <utility>

namespace tps {
namespace {

Activity activity_of(const Tally& tally) {
  return {tally.sent, tally.delivered, tally.routing_packets, tally.routing_bytes,
          tally.frames_sent};
}

}  // namespace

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
  }
}

Activity Recorder::activity() const {
  return outside_tally_ + activity_of(stretch_.tally);
}

Stretch Recorder::take_stretch() {
  outside_tally_ = activity();
  for (const PacketId& id : packets_without_fate()) {
    (id.born < stretch_begin_ ? stretch_.still_open : stretch_.opened).push_back(id);
  }
  std::ranges::sort(stretch_.opened);
  std::ranges::sort(stretch_.still_open);
  stretch_begin_ = stretch_end();
  return std::exchange(stretch_, {});
}

}  // namespace tps
