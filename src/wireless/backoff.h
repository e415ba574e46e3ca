#pragma once

#include "tps/kernel/random.h"
#include "tps/wireless/transmitter.h"

namespace tps {

// Contention for the medium. The count itself is in the node's Carrier, where a frame freezes it
// without touching the event queue: the timer fires early, sees that, and is set again.
class Backoff {
 public:
  Backoff(const Station& station, Action on_access);

  // Asks for access, after what is left of a back-off under way, or else after a new one.
  void request();
  // Starts a back-off that nothing waits for yet. It needs no event.
  void begin();
  void widen_window() { window_ = std::min(2 * window_ + 1, station_.model.mac.cw_max); }
  void reset_window() { window_ = station_.model.mac.cw_min; }
  // Call when the medium may become idle sooner than it seemed.
  void reconsider();

  // After the Carrier.
  void transfer(StateArchive& archive);

 private:
  Time end() const { return station_.carrier().backoff_end(station_.model.mac); }
  void on_timer();

  const Station& station_;
  Timer timer_;
  Action on_access_;
  RandomStream random_;
  std::uint32_t window_;
};

}  // namespace tps
