#include "tps/neighbors/positions.h"

namespace tps {

void Positions::seek(NodeId node, Time now) {
  if (!span_ || !span_->time.contains(now)) {
    span_ = movement_.span_at(now);
  }
  const Track& track = span_->track(node);
  const std::size_t leg = leg_index_at(track, now);
  current_[index(node)] = {track[leg],
                           leg + 1 < track.size() ? track[leg + 1].start : span_->time.end};
}

}  // namespace tps
