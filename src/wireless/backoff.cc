#include "tps/wireless/backoff.h"

namespace tps {

Backoff::Backoff(const Station& station, Action on_access)
    : station_(station),
      timer_(station.scheduler, {station.id, kBackoffPort}, call<&Backoff::on_timer>(this)),
      on_access_(on_access),
      random_(station.model.protocol_seed, station.id, "back-off"),
      window_(station.model.mac.cw_min) {}

void Backoff::request() {
  if (!station_.carrier().backing_off(station_.now(), station_.model.mac)) {
    begin();
  }
  timer_.arm_at(end());
}

void Backoff::begin() {
  station_.carrier().begin_backoff(random_.below(window_), station_.now());
}

void Backoff::reconsider() {
  if (timer_.armed()) {
    timer_.arm_no_later_than(end());
  }
}

void Backoff::on_timer() {
  if (end() > station_.now()) {
    timer_.arm_at(end());
    return;
  }
  station_.carrier().end_backoff();
  on_access_.invoke(on_access_.object);
}

void Backoff::transfer(StateArchive& archive) {
  bool requested = timer_.armed();
  archive(random_, window_, requested);
  if (archive.loading() && requested) {
    // The snapshot may be of a run with longer slots.
    timer_.arm_at(std::max(end(), station_.now()));
  }
}

}  // namespace tps
