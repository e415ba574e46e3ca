#include "tps/wireless/channel.h"
#include <algorithm>
#include <iterator>

namespace tps {
namespace {

constexpr std::size_t kHotBytesOfProtocol = 192;

// The weights are in units of the cost of one listener, and follow the measured times of segments.
std::uint64_t work_of(const Frame& frame, const Audience& audience) {
  constexpr std::uint64_t kPerFrame = 50;
  constexpr std::uint64_t kPerMessageRead = 15;
  constexpr std::uint64_t kOctetsReadPerUnit = 48;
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
      listeners_(carriers_.size()),
      routers_(carriers_.size()),
      free_(carriers_.size()),
      occupied_(carriers_.size()) {}

bool Channel::in_range(NodeId sender, NodeId receiver, Time now) {
  const double range = radio_.ranges.decode.value;
  return (positions_.of(receiver, now) - positions_.of(sender, now)).squared_length() <=
         range * range;
}

void Channel::begin_frame(NodeId sender, const Frame& frame, Time now,
                          std::vector<NodeId>& decoding) {
  const Interval on_air{now, now + frame.air_time};
  const Audience audience = search_.audience(sender, now);
  work_ += work_of(frame, audience);

  occupied_count_ = 0;
  for (const NodeId listener : sort_out_free(audience.sensing, now)) {
    carrier(listener).lock(sender, on_air, false, mac_);
  }
  const std::span<const NodeId> free = sort_out_free(audience.decoding, now);
  for (const NodeId listener : free) {
    carrier(listener).lock(sender, on_air, true, mac_);
  }
  if (frame.is_routing_broadcast()) {
    for (const NodeId listener : free) {
      prefetch(routers_[index(listener)], kHotBytesOfProtocol);
    }
  }
  decoding.assign(free.begin(), free.end());
  overlap(sender, on_air);
}

// Without a branch, because no predictor can tell who is receiving.
std::span<const NodeId> Channel::sort_out_free(std::span<const NodeId> listeners, Time now) {
  NodeId* next_free = free_.data();
  NodeId* next_occupied = occupied_.data() + occupied_count_;
  for (const NodeId listener : listeners) {
    const auto occupied = static_cast<std::ptrdiff_t>(carrier(listener).receiving(now));
    *next_free = listener;
    *next_occupied = listener;
    next_free += 1 - occupied;
    next_occupied += occupied;
  }
  occupied_count_ = next_occupied - occupied_.data();
  return {free_.data(), next_free};
}

// Capture is pairwise, and protects only the earlier frame.
void Channel::overlap(NodeId sender, Interval frame) {
  const Vector3 origin = positions_.of(sender, frame.begin);
  for (const NodeId listener : std::span(occupied_).first(occupied_count_)) {
    Carrier& sensed = carrier(listener);
    const Vector3 here = positions_.of(listener, frame.begin);
    const Vector3 earlier_origin = positions_.of(sensed.locked_on(), frame.begin);
    if (radio_.path_loss((origin - here).squared_length()) >=
        radio_.capture_ratio * radio_.path_loss((earlier_origin - here).squared_length())) {
      sensed.extend_nav(frame.end + mac_.eifs);
    } else {
      sensed.collide(sender, frame.end, mac_);
    }
  }
}

// Listeners act only on themselves, so the order in which they are visited has no effect.
void Channel::end_frame(NodeId sender, const Frame& frame, Time now,
                        std::span<const NodeId> decoding) {
  if (tap_ != nullptr) [[unlikely]] {
    show_receptions(sender, frame, now, decoding);
  }
  const bool routing_broadcast = frame.is_routing_broadcast();
  bool received = false;
  for (const NodeId listener : decoding) {
    if (!carrier(listener).received_intact(sender)) {
      continue;
    }
    if (routing_broadcast) {
      routers_[index(listener)]->on_message(frame.packet, sender);
    } else if (frame.receiver == listener || frame.receiver == NodeId::broadcast) {
      received = true;
      listeners_[index(listener)]->on_frame(frame, sender);
    } else {
      carrier(listener).extend_nav(now + frame.duration);
    }
  }
  listeners_[index(sender)]->on_frame_sent(frame, received);
}

void Channel::show_receptions(NodeId sender, const Frame& frame, Time now,
                              std::span<const NodeId> decoding) {
  std::vector<NodeId> receivers;
  std::ranges::copy_if(decoding, std::back_inserter(receivers), [&](NodeId listener) {
    return carrier(listener).received_intact(sender) &&
           (frame.receiver == listener || frame.receiver == NodeId::broadcast);
  });
  std::ranges::sort(receivers);
  for (const NodeId receiver : receivers) {
    tap_->on_frame_received({now, receiver}, frame, sender);
    if (frame.is_routing_broadcast()) {
      tap_->on_receive({now, receiver}, frame.packet, sender, NodeId::broadcast);
    }
  }
}

}  // namespace tps
