#pragma once

#include "tps/kernel/prefetch.h"
#include "tps/wireless/carrier.h"
#include "tps/wireless/frame.h"
#include "tps/wireless/tap.h"

namespace tps {

// A node, as the channel sees it.
class FrameListener {
 public:
  // An intact frame for this node, or a broadcast.
  virtual void on_frame(const Frame& frame, NodeId sender) = 0;
  // This node's own frame has reached everyone that it will reach.
  virtual void on_frame_sent(const Frame& frame, bool received) = 0;

 protected:
  ~FrameListener() = default;
};

// The shared medium: what each edge of a frame does to the nodes around its sender.
class Channel {
 public:
  Channel(const WirelessModel& model, Positions& positions, NeighborSearch& search);

  void attach(NodeId node, FrameListener& listener) { listeners_[index(node)] = &listener; }
  // Routing broadcasts, the most common frames by far, go straight to the protocol.
  void attach(NodeId node, RoutingProtocol& routing) { routers_[index(node)] = &routing; }
  // Null unless the run is traced.
  Tap* tap() const { return tap_; }
  void attach(Tap& tap) { tap_ = &tap; }

  Carrier& carrier(NodeId node) { return carriers_[index(node)]; }
  // A hint that this node is about to send.
  void expect(NodeId sender) const {
    prefetch(&listeners_[index(sender)]);
    search_.expect(sender);
  }
  bool in_range(NodeId sender, NodeId receiver, Time now);

  // The leading edge. Lists the nodes that are near enough to decode the frame.
  void begin_frame(NodeId sender, const Frame& frame, Time now, std::vector<NodeId>& decoding);
  // The trailing edge.
  void end_frame(NodeId sender, const Frame& frame, Time now, std::span<const NodeId> decoding);

  // A count in proportion to the time that the frames so far would take to simulate in detail.
  std::uint64_t work() const { return work_; }

 private:
  template <bool Decodable>
  void reach(NodeId sender, Interval frame, std::span<const NodeId> listeners,
             Sieve<NodeId>& overlapped);
  void overlap(NodeId sender, Interval frame, std::span<const NodeId> listeners);
  std::span<const NodeId> intact_among(std::span<const NodeId> decoding, NodeId sender);
  void show_receptions(NodeId sender, const Frame& frame, Time now, std::span<const NodeId> intact);

  const RadioConfig& radio_;
  const MacConfig& mac_;
  Positions& positions_;
  NeighborSearch& search_;
  std::vector<Carrier> carriers_;
  std::vector<FrameListener*> listeners_;
  std::vector<RoutingProtocol*> routers_;
  Tap* tap_ = nullptr;
  std::uint64_t work_ = 0;
  // Room for sorting the listeners of one frame.
  std::vector<NodeId> sorted_;
  std::vector<NodeId> overlapped_;
  Carrier spare_;  // is locked in place of one that is not at rest
};

}  // namespace tps
