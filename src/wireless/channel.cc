#include "tps/wireless/channel.h"

#include <set>

namespace tps {
namespace {

constexpr std::size_t kHotBytesOfProtocol = 192;
constexpr std::size_t kMostNodesInCache = 200;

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
      sorted_(carriers_.size() + 1),
      overlapped_(carriers_.size() + 1) {}

bool Channel::in_range(NodeId sender, NodeId receiver, Time now) {
  const double range = radio_.ranges.decode.value;
  return (positions_.of(receiver, now) - positions_.of(sender, now)).squared_length() <=
         range * range;
}

// A listener at rest locks on the frame. Of the others, those that receive another frame are added
// to `overlapped`, and the rest are interrupted. No predictor can tell which is which, so none of
// this branches on it.
template <bool Decodable>
[[gnu::noinline]] void Channel::reach(NodeId sender, Interval frame,
                                      std::span<const NodeId> listeners,
                                      Sieve<NodeId>& overlapped) {
  Carrier* const carriers = carriers_.data();

  const Time eifs = mac_.eifs;
  Sieve restless(sorted_.data());
#pragma GCC unroll 2
  for (const NodeId listener : listeners) {
    Carrier* const own = &carriers[index(listener)];
    const bool disturbs = !own->at_rest(frame.begin);
    restless.keep_if(disturbs, listener);
    pick(disturbs, &spare_, own)->lock(sender, frame.end, Decodable, eifs, own->held_until());
  }

  Sieve interrupted(sorted_.data());
  Sieve receiving = overlapped;  // a copy stays in registers
  for (const NodeId listener : restless.kept()) {
    const bool is_receiving = carriers[index(listener)].receiving(frame.begin);
    receiving.keep_if(is_receiving, listener);
    interrupted.keep_if(!is_receiving, listener);
  }
  overlapped = receiving;
  for (const NodeId listener : interrupted.kept()) {
    carriers[index(listener)].interrupt(sender, frame, Decodable, mac_);
  }
}

void Channel::begin_frame(NodeId sender, const Frame& frame, Time now,
                          std::vector<NodeId>& decoding) {
  const Interval on_air{now, now + frame.air_time};
  const Audience audience = search_.audience(sender, now);
  work_ += work_of(frame, audience);
  decoding.assign(audience.decoding.begin(), audience.decoding.end());
  if (frame.is_routing_broadcast() && routers_.size() > kMostNodesInCache) {
    for (const NodeId listener : audience.decoding) {
      prefetch(routers_[index(listener)], kHotBytesOfProtocol);
    }
  }

  Sieve overlapped(overlapped_.data());
  reach<false>(sender, on_air, audience.sensing, overlapped);
  reach<true>(sender, on_air, audience.decoding, overlapped);
  if (!overlapped.kept().empty()) {
    overlap(sender, on_air, overlapped.kept());
  }
}

// Capture is pairwise, and protects only the earlier frame.
void Channel::overlap(NodeId sender, Interval frame, std::span<const NodeId> listeners) {
  const Vector3 origin = positions_.of(sender, frame.begin);
  for (const NodeId listener : listeners) {
    Carrier& sensed = carrier(listener);
    const Vector3 here = positions_.of(listener, frame.begin);
    const Vector3 earlier_origin = positions_.of(sensed.locked_on(), frame.begin);
    const bool earlier_survives =
        radio_.path_loss((origin - here).squared_length()) >=
        radio_.capture_ratio * radio_.path_loss((earlier_origin - here).squared_length());
    sensed.overlap(sender, frame.end, earlier_survives, mac_);
  }
}

// Listeners act only on themselves, so the order in which they are visited has no effect.
void Channel::end_frame(NodeId sender, const Frame& frame, Time now,
                        std::span<const NodeId> decoding) {
  if (tap_ != nullptr) [[unlikely]] {
    show_receptions(sender, frame, now, intact_among(decoding, sender));
  }
  bool received = false;
  if (frame.is_routing_broadcast()) {
    for (const NodeId listener : intact_among(decoding, sender)) {
      routers_[index(listener)]->on_message(frame.packet, sender);
    }
  } else if (frame.receiver == NodeId::broadcast) {
    for (const NodeId listener : intact_among(decoding, sender)) {
      listeners_[index(listener)]->on_frame(frame, sender);
    }
  } else {
    const Time nav_end = now + frame.duration;
    for (const NodeId listener : decoding) {
      const bool intact = carrier(listener).received_intact(sender);
      const bool addressed = listener == frame.receiver;
      carrier(listener).extend_nav(pick(intact & !addressed, nav_end, Time{}));
      received |= intact & addressed;
    }
    if (received) {
      listeners_[index(frame.receiver)]->on_frame(frame, sender);
    }
  }
  listeners_[index(sender)]->on_frame_sent(frame, received);
}

std::span<const NodeId> Channel::intact_among(std::span<const NodeId> decoding, NodeId sender) {
  Sieve intact(sorted_.data());
  for (const NodeId listener : decoding) {
    intact.keep_if(carrier(listener).received_intact(sender), listener);
  }
  return intact.kept();
}

void Channel::show_receptions(NodeId sender, const Frame& frame, Time now,
                              std::span<const NodeId> intact) {
  for (const NodeId listener : std::set(intact.begin(), intact.end())) {
    if (frame.receiver == listener || frame.receiver == NodeId::broadcast) {
      tap_->on_frame_received({now, listener}, frame, sender);
    }
    if (frame.is_routing_broadcast()) {
      tap_->on_receive({now, listener}, frame.packet, sender, NodeId::broadcast);
    }
  }
}

}  // namespace tps
