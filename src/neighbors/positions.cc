#include "tps/neighbors/positions.h"

namespace tps {

void Positions::seek(NodeId node, Time now) {
  const Track& track = movement_.track(node);
  const std::size_t leg = leg_index_at(track, now);
  current_[index(node)] = {track[leg], leg + 1 < track.size() ? track[leg + 1].start : kNever};
}

}  // namespace tps
