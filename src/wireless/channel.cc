#include "tps/wireless/channel.h"

namespace tps {
namespace {

// The weights are in units of the cost of one listener, and were fitted to profiles.
std::uint64_t work_of(const Frame& frame, const Audience& audience) {
  constexpr std::uint64_t kPerFrame = 50;
  constexpr std::uint64_t kPerMessageRead = 20;
  constexpr std::uint64_t kOctetsReadPerUnit = 16;
  constexpr std::uint64_t kFramesPerExchange = 4;
  const std::uint64_t on_channel = kPerFrame + audience.decoding.size() + audience.sensing.size();
  if (frame.type == FrameType::broadcast) {
    const std::uint64_t per_reader = kPerMessageRead + frame.size.value / kOctetsReadPerUnit;
    return 2 * on_channel + audience.decoding.size() * per_reader;
  }
  return frame.type == FrameType::whole_exchange ? kFramesPerExchange * on_channel : on_channel;
}

}  // namespace

Channel::Channel(const WirelessModel& model, Positions& positions, NeighborSearch& search)
    : radio_(model.radio),
      mac_(model.mac),
      positions_(positions),
      search_(search),
      carriers_(positions.movement().node_count()),
      listeners_(carriers_.size()) {}

bool Channel::in_range(NodeId sender, NodeId receiver, Time now) {
  const double range = radio_.ranges.decode.value;
  return (positions_.of(receiver, now) - positions_.of(sender, now)).squared_length() <=
         range * range;
}

// Capture is pairwise, and protects only the earlier frame.
inline void Channel::overlap(NodeId listener, NodeId sender, Interval frame) {
  Carrier& sensed = carrier(listener);
  const Vector3 here = positions_.of(listener, frame.begin);
  const auto loss_from = [&](NodeId node) {
    return radio_.path_loss((positions_.of(node, frame.begin) - here).squared_length());
  };
  if (loss_from(sender) >= radio_.capture_ratio * loss_from(sensed.locked_on())) {
    sensed.extend_nav(frame.end + mac_.eifs);
  } else {
    sensed.collide(sender, frame.end, mac_);
  }
}

// Returns whether the listener locked on the frame.
inline bool Channel::reach(NodeId listener, NodeId sender, Interval frame, bool decodable) {
  if (carrier(listener).receiving(frame.begin)) {
    overlap(listener, sender, frame);
    return false;
  }
  carrier(listener).lock(sender, frame, decodable, mac_);
  return true;
}

void Channel::begin_frame(NodeId sender, const Frame& frame, Time now,
                          std::vector<NodeId>& decoding) {
  const Interval on_air{now, now + frame.air_time};
  const Audience& audience = search_.audience(sender, now);
  work_ += work_of(frame, audience);
  for (const NodeId listener : audience.sensing) {
    reach(listener, sender, on_air, false);
  }
  for (const NodeId listener : audience.decoding) {
    if (reach(listener, sender, on_air, true)) {
      decoding.push_back(listener);
    }
  }
}

// Listeners act only on themselves, so the order in which they are visited has no effect.
void Channel::end_frame(NodeId sender, const Frame& frame, Time now,
                        std::span<const NodeId> decoding) {
  bool received = false;
  for (const NodeId listener : decoding) {
    if (!carrier(listener).received_intact(sender)) {
      continue;
    }
    if (frame.receiver == listener || frame.receiver == NodeId::broadcast) {
      received = true;
      listeners_[index(listener)]->on_frame(frame, sender);
    } else {
      carrier(listener).extend_nav(now + frame.duration);
    }
  }
  listeners_[index(sender)]->on_frame_sent(frame, received);
}

}  // namespace tps
