#pragma once

#include "tps/wireless/frame.h"

namespace tps {

// A node at an instant.
struct Spot {
  Time time{};
  NodeId node{};
};

// Is shown what the layers of every node do, in the order in which they do it.
class Tap {
 public:
  virtual ~Tap() = default;

  virtual void on_originate(Spot /*at*/, const Packet& /*packet*/) {}
  // From routing to the link.
  virtual void on_send(Spot /*at*/, const Packet& /*packet*/, NodeId /*next_hop*/) {}
  // From the link to routing, or to the destination's agent. `hop_to` is this node or broadcast.
  virtual void on_receive(Spot /*at*/, const Packet& /*packet*/, NodeId /*hop_from*/,
                          NodeId /*hop_to*/) {}
  virtual void on_drop(Spot /*at*/, const Packet& /*packet*/, DropReason /*reason*/) {}

  virtual void on_frame_sent(Spot /*at*/, const Frame& /*frame*/) {}
  // Intact, and for this node or for all.
  virtual void on_frame_received(Spot /*at*/, const Frame& /*frame*/, NodeId /*sender*/) {}
};

}  // namespace tps
