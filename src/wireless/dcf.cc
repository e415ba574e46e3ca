#include "tps/wireless/dcf.h"

namespace tps {

Dcf::Dcf(const MacContext& context)
    : Mac(context),
      response_timer_(context.station.scheduler, {context.station.id, kResponsePort},
                      call<&Dcf::on_response_due>(this)),
      timeout_(context.station.scheduler, {context.station.id, kTimeoutPort},
               call<&Dcf::on_timeout>(this)) {}

void Dcf::attempt_unicast(Frame data) {
  data_ = std::move(data);
  if (needs_rts(data_->size)) {
    transmit_awaiting(Awaited::cts, rts_for(*data_), config().response_timeout);
  } else {
    send_data();
  }
}

// A CTS or ACK names no sender: any one counts if that kind is awaited.
void Dcf::on_frame(const Frame& frame, NodeId sender) {
  if (response_timer_.armed()) {
    return;
  }
  if (frame.type == FrameType::rts) {
    on_rts(frame, sender);
  } else if (frame.type == FrameType::data) {
    on_data(frame, sender);
  } else if (frame.type == FrameType::cts && awaited_ == Awaited::cts) {
    stop_awaiting();
    respond(FrameType::data, sender, Time{});
  } else if (frame.type == FrameType::ack && awaited_ == Awaited::ack) {
    stop_awaiting();
    report(Attempt::succeeded);
  }
}

void Dcf::on_rts(const Frame& rts, NodeId sender) {
  if (awaited_ == Awaited::nothing) {
    respond(FrameType::cts, sender, rts.duration - config().sifs - config().cts_or_ack_time);
  }
}

void Dcf::on_data(const Frame& data, NodeId sender) {
  if (needs_rts(data.size)) {
    if (awaited_ != Awaited::data) {
      return;
    }
    stop_awaiting();
  }
  respond(FrameType::ack, sender, Time{});
  context().host.on_unicast(data, sender);
}

void Dcf::respond(FrameType type, NodeId receiver, Time duration) {
  response_type_ = type;
  response_receiver_ = receiver;
  response_duration_ = duration;
  response_timer_.arm_in(config().sifs);
}

void Dcf::on_response_due() {
  const bool idle = context().station.carrier().idle(timeout_.now());
  if (response_type_ == FrameType::data) {
    return idle ? send_data() : report(Attempt::data_withheld);
  }
  Frame response{.type = response_type_,
                 .receiver = response_receiver_,
                 .size = MacConfig::kCtsOrAck,
                 .air_time = config().cts_or_ack_time,
                 .duration = response_duration_};
  if (response_type_ == FrameType::ack) {
    context().transmitter.transmit(std::move(response));
    context().backoff.reconsider();
  } else if (idle) {
    const Time until_data_ends = response_duration_ - config().sifs - config().cts_or_ack_time;
    transmit_awaiting(Awaited::data, std::move(response),
                      until_data_ends + MacConfig::kTimeoutAllowance);
  }
}

void Dcf::send_data() {
  transmit_awaiting(Awaited::ack, std::move(*data_), config().response_timeout);
  data_.reset();
}

void Dcf::transmit_awaiting(Awaited answer, Frame frame, Time wait) {
  awaited_ = answer;
  timeout_.arm_in(frame.air_time + wait);
  context().transmitter.transmit(std::move(frame), wait);
}

void Dcf::stop_awaiting() {
  awaited_ = Awaited::nothing;
  timeout_.cancel();
  context().station.carrier().stop_waiting(timeout_.now());
}

void Dcf::on_timeout() {
  const Awaited missed = std::exchange(awaited_, Awaited::nothing);
  if (missed != Awaited::data) {
    report(missed == Awaited::cts ? Attempt::no_cts : Attempt::no_ack);
  }
}

void Dcf::report(Attempt attempt) {
  data_.reset();
  context().host.active_mac().conclude(attempt);
}

void Dcf::transfer(StateArchive& archive) {
  Mac::transfer(archive);
  archive(awaited_, data_, timeout_, response_timer_);
  if (response_timer_.armed()) {
    archive(response_type_, response_receiver_, response_duration_);
  }
}

}  // namespace tps
