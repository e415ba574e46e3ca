#include "tps/wireless/mac.h"

namespace tps {

Mac::Mac(const MacContext& context) : context_(context), config_(context.station.model.mac) {}

void Mac::send(Outgoing outgoing) {
  held_.outgoing = std::move(outgoing);
  ++held_.sequence;
  context_.backoff.request();
}

void Mac::on_access() {
  const auto& [packet, next_hop] = *held_.outgoing;
  Frame frame{FrameType::broadcast, next_hop, packet.size + MacConfig::kDataOverhead,
              held_.sequence};
  frame.packet = packet;
  if (next_hop == NodeId::broadcast) {
    frame.air_time = config_.air_time(frame.size, config_.basic_rate);
    context_.transmitter.transmit(std::move(frame));
    return;
  }
  frame.type = FrameType::data;
  frame.air_time = config_.air_time(frame.size, config_.data_rate);
  frame.duration = config_.sifs + config_.cts_or_ack_time;
  attempt_unicast(std::move(frame));
}

Frame Mac::rts_for(const Frame& data) const {
  return {.type = FrameType::rts,
          .receiver = data.receiver,
          .size = MacConfig::kRts,
          .air_time = config_.rts_time,
          .duration = 2 * config_.sifs + config_.cts_or_ack_time + data.air_time + data.duration};
}

void Mac::conclude(Attempt attempt) {
  const Outgoing& outgoing = *held_.outgoing;
  if (attempt == Attempt::succeeded) {
    if (outgoing.next_hop != NodeId::broadcast) {
      held_.short_retries = 0;
      held_.long_retries = 0;
    }
    finish(false);
  } else if (attempt == Attempt::no_cts ||
             !needs_rts(outgoing.packet.size + MacConfig::kDataOverhead)) {
    count_failure(held_.short_retries, config_.short_retry_limit);
  } else {
    held_.short_retries = 0;  // there was a CTS
    if (attempt == Attempt::no_ack) {
      count_failure(held_.long_retries, config_.long_retry_limit);
    } else {
      try_again();
    }
  }
}

void Mac::count_failure(std::uint32_t& retries, std::uint32_t limit) {
  if (++retries < limit) {
    try_again();
  } else {
    retries = 0;
    finish(true);
  }
}

void Mac::try_again() {
  context_.backoff.widen_window();
  context_.backoff.request();
}

void Mac::finish(bool given_up) {
  context_.backoff.reset_window();
  if (!given_up) {
    context_.backoff.begin();
  }
  Outgoing done = std::move(*held_.outgoing);
  held_.outgoing.reset();
  context_.host.on_packet_done(std::move(done), given_up);
}

void Mac::hand_over(StateArchive& archive) {
  archive(held_);
  if (!archive.loading()) {
    held_ = {};
  }
}

}  // namespace tps
