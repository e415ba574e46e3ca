#include "tps/routing/aodv/send_buffer.h"

#include <algorithm>

namespace tps::aodv {

void SendBuffer::add(Packet packet, Time now) {
  drop_overdue(now);
  if (limit_.exceeded_by(held_.size() + 1)) {
    drop_oldest(DropReason::route_buffer_full);
  }
  held_.push_back({std::move(packet), now + config_.buffer_timeout});
}

std::vector<Packet> SendBuffer::take_for(NodeId destination, Time now) {
  drop_overdue(now);
  std::vector<Packet> taken;
  const auto wanted = [&](const Held& held) { return held.packet.destination == destination; };
  for (const Held& held : held_) {
    if (wanted(held)) {
      taken.push_back(held.packet);
    }
  }
  std::erase_if(held_, wanted);
  return taken;
}

std::vector<NodeId> SendBuffer::destinations() const {
  std::vector<NodeId> result;
  for (const Held& held : held_) {
    const auto place = std::ranges::lower_bound(result, held.packet.destination);
    if (place == result.end() || *place != held.packet.destination) {
      result.insert(place, held.packet.destination);
    }
  }
  return result;
}

void SendBuffer::drop_overdue(Time now) {
  while (!held_.empty() && held_.front().expires < now) {
    drop_oldest(DropReason::route_buffer_timeout);
  }
}

void SendBuffer::drop_oldest(DropReason reason) {
  host_.drop(held_.front().packet, reason);
  held_.erase(held_.begin());
}

}  // namespace tps::aodv
