#include "tps/wired/subnet.h"

#include <algorithm>

namespace tps::wired {

Subnet::Subnet(ComponentId id, std::span<const Crossing> crossings, const Channels& channels,
               const Surroundings& surroundings)
    : slot_(Fidelity::detailed,
            [this](Fidelity fidelity) {
              return fidelity == Fidelity::detailed
                         ? std::make_unique<SubnetForm>([this] { return measure(); })
                         : std::make_unique<SubnetForm>();
            }),
      timer_(surroundings.scheduler, {id, 0, EventClass::arrival},
             call<&Subnet::release_first>(this)),
      crossings_(crossings),
      channels_(channels),
      surroundings_(surroundings) {
  std::optional<Time> leaving;
  for (const Crossing& crossing : crossings) {
    longest_latency_ = std::max(longest_latency_, crossing.latency);
    if (crossing.leaves) {
      all_leave_equally_fast_ &= crossing.latency == leaving.value_or(crossing.latency);
      leaving = crossing.latency;
    }
  }
}

Waits Subnet::measure() const {
  const auto mean_wait = [&](bool leaves) {
    double seconds = 0;
    double weight = 0;
    for (const Crossing& crossing : crossings_) {
      if (crossing.leaves == leaves) {
        for (const ChannelIndex channel : crossing.channels) {
          seconds += crossing.packets_per_second * to_seconds(channels_[at(channel)]->mean_wait());
        }
        weight += crossing.packets_per_second;
      }
    }
    return weight > 0 ? from_seconds(seconds / weight) : Time{};
  };
  return {mean_wait(true), mean_wait(false)};
}

bool Subnet::substitute(Fidelity fidelity) {
  if (fidelity == slot_.fidelity()) {
    return false;
  }
  slot_.substitute(fidelity);
  waits_ = slot_.form(Fidelity::abstract).waits();
  return true;
}

void Subnet::hold(const Transit& packet) {
  held_.insert(std::ranges::upper_bound(held_, packet.due, {}, &Transit::due), packet);
  timer_.arm_no_later_than(packet.due);
}

void Subnet::release_first() {
  const Transit packet = held_.front();
  held_.pop_front();
  timer_.arm_at(held_.empty() ? kNever : held_.front().due);
  surroundings_.forwarder.forward(packet);
}

void Subnet::transfer(StateArchive& archive) {
  std::vector<Transit> held = packets();
  archive(slot_, waits_);
  surroundings_.codec.transfer(archive, held);
  if (archive.loading()) {
    std::ranges::for_each(held, [&](const Transit& packet) { hold(packet); });
  }
}

}  // namespace tps::wired
