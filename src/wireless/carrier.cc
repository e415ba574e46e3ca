#include "tps/wireless/carrier.h"

namespace tps {

// Leaves one spelling of each state, so that equal states give equal bytes.
void Carrier::forget_the_past(Time now, const MacConfig& mac) {
  if (backoff_slots_ != kNoBackoff && backoff_end(mac) < now) {
    end_backoff();
  }
  const bool counting = backoff_slots_ != kNoBackoff && idle_from() < now;
  backoff_begun_ = counting ? countdown_from(mac) - mac.difs : Time{};
  if (reception_end_ < now) {
    lock_.sender = NodeId::none;
    lock_.intact = false;
  }
  for (Time* end : {&reception_end_, &eifs_end_, &nav_end_, &transmission_end_, &engaged_until_}) {
    *end = *end < now ? Time{} : *end;
  }
}

void Carrier::transfer(StateArchive& archive, Time now, const MacConfig& mac) {
  forget_the_past(now, mac);
  archive(reception_end_, eifs_end_, nav_end_, transmission_end_, engaged_until_, backoff_begun_,
          backoff_slots_, lock_.sender, lock_.intact);
}

}  // namespace tps
