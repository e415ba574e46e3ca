#pragma once

#include <algorithm>

#include "tps/kernel/branchless.h"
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
  NodeId locked_on() const { return lock_.sender; }
  bool received_intact(NodeId sender) const { return lock_.intact & (lock_.sender == sender); }

  // Whether it only listens, and has nothing to listen to.
  bool at_rest(Time now) const { return !(receiving(now) | lock_.active); }

  // Where the NAV ends once the latest reception, with its EIFS, is taken into it.
  Time held_until() const { return Time(std::max(nav_end_.count(), eifs_end_.count())); }

  // A frame begins at a node that is at rest. One that cannot be decoded brings an EIFS.
  // `nav_end` is its held_until(), which the channel reads before it knows where it will write.
  void lock(NodeId sender, Time end, bool decodable, Time eifs, Time nav_end) {
    nav_end_ = nav_end;
    reception_end_ = end;
    eifs_end_ = decodable ? end : end + eifs;
    lock_ = std::bit_cast<Lock>(std::bit_cast<std::uint64_t>(Lock{sender, decodable}));
  }

  // The same for any node that is not receiving. The frame freezes its back-off, and is lost if
  // the node is sending.
  void interrupt(NodeId sender, Interval frame, bool decodable, const MacConfig& mac) {
    credit_idle_slots(frame.begin, mac);
    lock(sender, frame.end, decodable, mac.eifs, held_until());
    const bool sending = transmission_end_ > frame.begin;
    if (sending) {
      damage_reception(mac);
    }
    lock_.active = sending | (backoff_slots_ != kNoBackoff);
  }

  // A frame begins during another. If the earlier one survives, the later one only keeps the medium
  // busy. If not, the longer of the two holds the receiver.
  void overlap(NodeId sender, Time end, bool earlier_survives, const MacConfig& mac) {
    const bool takes_over = !earlier_survives & (end > reception_end_);
    lock_.sender = pick(takes_over, sender, lock_.sender);
    reception_end_ = pick(takes_over, end, reception_end_);
    eifs_end_ = pick(earlier_survives, eifs_end_, end_after_damage(mac));
    lock_.intact &= earlier_survives;
    extend_nav(pick(earlier_survives, end + mac.eifs, Time{}));
  }

  void extend_nav(Time end) { nav_end_ = pick(end > nav_end_, end, nav_end_); }

  // The node stays engaged for `wait` after its frame.
  void transmit(Interval frame, Time wait, const MacConfig& mac) {
    lock_.active = true;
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
    lock_.active = true;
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

  // One word, and so one store.
  struct alignas(8) Lock {
    NodeId sender = NodeId::none;
    bool intact = false;
    bool active = false;  // perhaps sending or backing off; this is a hint, and not state
    std::uint16_t unused = 0;
  };

  Time countdown_from(const MacConfig& mac) const {
    return std::max(backoff_begun_, idle_from()) + mac.difs;
  }

  // Only whole slots after a DIFS count.
  void credit_idle_slots(Time now, const MacConfig& mac) {
    const Time idle = now - countdown_from(mac);
    // As exact as whole numbers here, and divides faster.
    const double slots = static_cast<double>(std::max<Time::rep>(idle.count(), 0)) /
                         static_cast<double>(mac.slot.count());
    const std::int64_t left = backoff_slots_ - static_cast<std::int64_t>(slots);
    backoff_slots_ =
        pick((idle >= Time{}) & (left <= 0), kNoBackoff, static_cast<std::int32_t>(left));
  }

  // A reception that ends during the node's own frame brings no EIFS.
  Time end_after_damage(const MacConfig& mac) const {
    return reception_end_ + pick(reception_end_ > transmission_end_, mac.eifs, Time{});
  }
  void damage_reception(const MacConfig& mac) {
    lock_.intact = false;
    eifs_end_ = end_after_damage(mac);
  }

  void forget_the_past(Time now, const MacConfig& mac);

  Time reception_end_{};
  Time eifs_end_{};  // never before `reception_end_`
  Time nav_end_{};
  Lock lock_{.active = true};
  Time transmission_end_{};
  Time engaged_until_{};
  Time backoff_begun_{};
  std::int32_t backoff_slots_ = kNoBackoff;
};

}  // namespace tps
