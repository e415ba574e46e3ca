#pragma once

#include <algorithm>

#include "tps/wireless/model.h"

namespace tps {

// What one node senses of the medium, and how far its back-off has come. It is all instants, so
// nothing needs a timer: neither the NAV, nor EIFS, nor the end of a frame that is only sensed.
class alignas(64) Carrier {
 public:
  Time idle_from() const { return std::max({eifs_end_, nav_end_, engaged_until_}); }
  bool idle(Time now) const { return idle_from() <= now; }
  bool receiving(Time now) const { return reception_end_ > now; }
  // Sending, or waiting for an answer.
  bool engaged(Time now) const { return engaged_until_ > now; }
  NodeId locked_on() const { return locked_on_; }
  bool received_intact(NodeId sender) const { return intact_ && locked_on_ == sender; }

  // A frame begins while none is being received.
  void lock(NodeId sender, Interval frame, bool decodable, const MacConfig& mac) {
    credit_idle_slots(frame.begin, mac);
    nav_end_ = std::max(nav_end_, eifs_end_);
    locked_on_ = sender;
    reception_end_ = frame.end;
    eifs_end_ = frame.end;
    intact_ = true;
    if (!decodable || transmission_end_ > frame.begin) {
      damage_reception(mac);
    }
  }

  // A frame begins that the locked one does not survive. The longer of the two holds the receiver.
  void collide(NodeId sender, Time end, const MacConfig& mac) {
    if (end > reception_end_) {
      locked_on_ = sender;
      reception_end_ = end;
    }
    damage_reception(mac);
  }

  void extend_nav(Time end) { nav_end_ = std::max(nav_end_, end); }

  // The node stays engaged for `wait` after its frame.
  void transmit(Interval frame, Time wait, const MacConfig& mac) {
    transmission_end_ = frame.end;
    engaged_until_ = std::max(engaged_until_, frame.end + wait);
    if (receiving(frame.begin)) {
      damage_reception(mac);
    }
  }

  void stop_waiting(Time now) { engaged_until_ = now; }

  void begin_backoff(std::uint32_t slots, Time now) {
    backoff_slots_ = static_cast<std::int32_t>(slots);
    backoff_begun_ = now;
  }
  void end_backoff() { backoff_slots_ = kNoBackoff; }
  bool backing_off(Time now, const MacConfig& mac) const {
    return backoff_slots_ != kNoBackoff && backoff_end(mac) > now;
  }
  // If the medium stays as it is.
  Time backoff_end(const MacConfig& mac) const {
    return countdown_from(mac) + backoff_slots_ * mac.slot;
  }

  void transfer(StateArchive& archive, Time now, const MacConfig& mac);

 private:
  static constexpr std::int32_t kNoBackoff = -1;

  Time countdown_from(const MacConfig& mac) const {
    return std::max(backoff_begun_, idle_from()) + mac.difs;
  }

  // Only whole slots after a DIFS count.
  void credit_idle_slots(Time now, const MacConfig& mac) {
    if (backoff_slots_ == kNoBackoff || now < countdown_from(mac)) {
      return;
    }
    const std::int64_t left = backoff_slots_ - (now - countdown_from(mac)) / mac.slot;
    backoff_slots_ = left > 0 ? static_cast<std::int32_t>(left) : kNoBackoff;
  }

  // A reception that ends during the node's own frame brings no EIFS.
  void damage_reception(const MacConfig& mac) {
    intact_ = false;
    eifs_end_ = reception_end_ + (reception_end_ > transmission_end_ ? mac.eifs : Time{});
  }

  void forget_the_past(Time now, const MacConfig& mac);

  Time reception_end_{};
  Time eifs_end_{};  // never before `reception_end_`
  Time nav_end_{};
  Time transmission_end_{};
  Time engaged_until_{};
  Time backoff_begun_{};
  std::int32_t backoff_slots_ = kNoBackoff;
  NodeId locked_on_ = NodeId::none;
  bool intact_ = false;
};

}  // namespace tps
