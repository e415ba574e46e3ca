#include "tps/wired/channel.h"

namespace tps::wired {
namespace {

bool inside_a_subnet(const Topology& topology, ScopeIndex scope) {
  return scope != ScopeIndex::network &&
         (topology[scope].subnet || inside_a_subnet(topology, topology[scope].parent));
}

}  // namespace

Channel::Channel(const Topology& topology, ChannelIndex self, const Surroundings& surroundings)
    : timer_(surroundings.scheduler, {topology[self].id, 0, EventClass::arrival},
             call<&Channel::on_due>(this)),
      delay_(topology[self].delay),
      queue_limit_({topology[self].id, topology[topology[self].from.part].queue},
                   surroundings.testimony, NodeId::none),
      learns_(inside_a_subnet(topology, topology[self].scope) ? 1 : 0),
      sender_(topology[topology[self].from.part].tag()),
      receiver_(topology[topology[self].to.part].tag()),
      surroundings_(surroundings) {}

// A snapshot of a network with longer delays can hold packets that are due after later ones.
void Channel::on_due() {
  Transit packet = in_flight_.front();
  packet.due = timer_.now();
  in_flight_.pop();
  if (!in_flight_.empty()) {
    timer_.arm_at(std::max(packet.due, in_flight_.front().due));
  }
  surroundings_.forwarder.on_arrival(packet);
}

void Channel::transfer(StateArchive& archive) {
  std::vector<Time> departures = departures_.items();
  std::erase_if(departures, [&](Time departure) { return departure <= timer_.now(); });
  std::vector<Transit> in_flight = packets();
  archive(departures, mean_wait_);
  surroundings_.codec.transfer(archive, in_flight);
  if (archive.loading()) {
    for (const Time departure : departures) {
      departures_.push(departure);
    }
    for (Transit packet : in_flight) {
      packet.due = std::max(packet.due, timer_.now());
      carry(packet);
    }
  }
}

}  // namespace tps::wired
