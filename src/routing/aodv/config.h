#pragma once

#include "tps/kernel/parameters.h"

namespace tps::aodv {

// The [aodv] table.
struct Config {
  explicit Config(Parameters& parameters);

  Time active_route_timeout;
  Time my_route_timeout;
  Time reverse_route_timeout;
  Time request_memory;
  Time sweep_period;
  std::uint8_t network_diameter;
  std::uint8_t ttl_increment;
  std::uint8_t ttl_threshold;
  std::uint8_t request_retries;
  Time node_traversal_time;
  Time longest_request_wait;
  Limit buffer_packets;
  Time buffer_timeout;
  Time release_spacing;
  Time jitter;
  bool local_repair;
};

}  // namespace tps::aodv
