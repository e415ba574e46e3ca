#include "tps/metrics/tally.h"

#include <numeric>
#include "tps/metrics/combine.h"

namespace tps {
namespace {

template <class Apply>
void combine(Tally& tally, const Tally& other, Apply apply) {
  for (const auto count :
       {&Tally::sent, &Tally::delivered, &Tally::duplicates, &Tally::delivered_bytes, &Tally::hops,
        &Tally::delay_whole_seconds, &Tally::delay_nanoseconds, &Tally::routing_packets,
        &Tally::routing_bytes, &Tally::frames_sent, &Tally::fingerprint}) {
    apply(tally.*count, other.*count);
  }
  apply(tally.drops, other.drops);
  apply(tally.delays, other.delays);
}

}  // namespace

void Tally::add(const Fate& fate) {
  fingerprint += fate.record.hash();
  if (!fate.delivered()) {
    ++drops.at(fate.record.detail);
    return;
  }
  constexpr Time kSecond = std::chrono::seconds(1);
  const Time delay = fate.record.time - fate.packet.born;
  ++delivered;
  delivered_bytes += fate.payload.value;
  hops += fate.record.detail;
  delay_whole_seconds += delay / kSecond;
  delay_nanoseconds += (delay % kSecond).count();
  delays.add(delay);
}

Tally& Tally::operator+=(const Tally& other) {
  combine(*this, other, AddTo());
  return *this;
}

Tally& Tally::operator-=(const Tally& other) {
  combine(*this, other, TakeFrom());
  return *this;
}

std::uint64_t Tally::dropped() const {
  return std::accumulate(drops.begin(), drops.end(), std::uint64_t{0});
}

}  // namespace tps
