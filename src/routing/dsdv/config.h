#pragma once

#include "tps/kernel/parameters.h"

namespace tps::dsdv {

// The [dsdv] table.
struct Config {
  explicit Config(Parameters& parameters);

  Time period;
  Time first_update_within;
  Time jitter;
  Time least_gap;
  Time neighbor_timeout;
  Time first_settling_time;
  double settling_weight;
  Limit waiting_packets;
  std::uint8_t ttl;
  bool link_feedback;
};

}  // namespace tps::dsdv
