#include "tps/wireless/transmitter.h"

namespace tps {

Transmitter::Transmitter(const Station& station)
    : station_(station),
      leading_edge_(station.scheduler, {station.id, kEdgePort, EventClass::arrival},
                    call<&Transmitter::on_leading_edge>(this)),
      trailing_edge_(station.scheduler, {station.id, kEdgePort, EventClass::completion},
                     call<&Transmitter::on_trailing_edge>(this)) {}

void Transmitter::transmit(Frame frame, Time wait) {
  if (leading_edge_.armed() || trailing_edge_.armed()) {
    throw std::logic_error("a node sent two frames at once");
  }
  frame_ = std::move(frame);
  const Time now = station_.now();
  station_.carrier().transmit({now, now + frame_.air_time}, wait, station_.model.mac);
  station_.recorder.note_frame(now, index(station_.self), station_.self, frame_.receiver,
                               static_cast<std::uint8_t>(frame_.type), frame_.size);
  station_.show<&Tap::on_frame_sent>(frame_);
  leading_edge_.arm_in(kPropagationDelay);
}

void Transmitter::on_leading_edge() {
  station_.channel.begin_frame(station_.self, frame_, station_.now(), decoding_);
  trailing_edge_.arm_in(frame_.air_time);
}

void Transmitter::on_trailing_edge() {
  station_.channel.end_frame(station_.self, frame_, station_.now(), decoding_);
  decoding_.clear();
  frame_.packet.payload = {};  // while it is still in the cache
}

void Transmitter::transfer(StateArchive& archive) {
  station_.carrier().transfer(archive, station_.now(), station_.model.mac);
  archive(leading_edge_, trailing_edge_);
  if (leading_edge_.armed() || trailing_edge_.armed()) {
    std::ranges::sort(decoding_);
    archive(frame_, decoding_);
  }
}

}  // namespace tps
