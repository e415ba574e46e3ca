#include "tps/wireless/abstract_link.h"

namespace tps {

void AbstractLink::attempt_unicast(Frame data) {
  Frame rts = rts_for(data);
  const bool with_rts = needs_rts(data.size);
  if (with_rts && !would_answer(data.receiver)) {
    rts.type = FrameType::futile_rts;
    context().transmitter.transmit(std::move(rts), config().response_timeout);
    return;
  }
  data.type = FrameType::whole_exchange;
  data.air_time = with_rts ? rts.air_time + rts.duration : data.air_time + data.duration;
  data.duration = Time{};
  context().transmitter.transmit(std::move(data));
}

bool AbstractLink::would_answer(NodeId receiver) const {
  const Station& station = context().station;
  const Time now = station.now();
  const Carrier& carrier = station.channel.carrier(receiver);
  return !carrier.receiving(now) && carrier.idle(now + config().rts_time + config().sifs) &&
         station.channel.in_range(station.self, receiver, now);
}

}  // namespace tps
