#pragma once

#include "tps/neighbors/search.h"
#include "tps/routing/registry.h"

namespace tps {

// The [radio] table: two-ray ground propagation between equal antennas.
struct RadioConfig {
  explicit RadioConfig(Parameters& parameters);

  // In proportion to sent over received power.
  double path_loss(double squared_distance) const {
    const double free_space = std::max(squared_distance, least_squared_distance);
    return free_space * std::max(free_space, squared_crossover);
  }

  Ranges ranges;
  double capture_ratio;
  double squared_crossover = 0;       // beyond it, power falls with the 4th power of distance
  double least_squared_distance = 0;  // closer than this, all the power is received
};

// The same for every pair of nodes, so that a frame has one event per edge.
inline constexpr Time kPropagationDelay = std::chrono::microseconds(1);

// The [mac] table: IEEE 802.11 DCF.
struct MacConfig {
  static constexpr Octets kPlcp{24};
  static constexpr Octets kDataOverhead{58};  // these three include the PLCP
  static constexpr Octets kRts{44};
  static constexpr Octets kCtsOrAck{38};
  // Added to every timeout: twice the longest propagation delay that the standard allows for.
  static constexpr Time kTimeoutAllowance = std::chrono::microseconds(4);

  explicit MacConfig(Parameters& parameters);

  Time air_time(Octets frame, BitsPerSecond rate) const {
    return plcp_time + transmission_time(frame - kPlcp, rate);
  }

  BitsPerSecond data_rate;
  BitsPerSecond basic_rate;
  Time plcp_time;
  Time slot;
  Time sifs;
  std::uint32_t cw_min;
  std::uint32_t cw_max;
  Octets rts_threshold;
  std::uint32_t short_retry_limit;
  std::uint32_t long_retry_limit;

  Time difs = sifs + 2 * slot;
  Time rts_time = air_time(kRts, basic_rate);
  Time cts_or_ack_time = air_time(kCtsOrAck, basic_rate);
  Time eifs = sifs + difs + plcp_time + transmission_time(kCtsOrAck - kPlcp, {1'000'000});
  Time response_timeout = sifs + cts_or_ack_time + kTimeoutAllowance;  // from the frame's end
};

// The [link] table.
struct LinkConfig {
  explicit LinkConfig(Parameters& parameters);

  Limit queue_limit;
  Time delay;
  std::uint32_t arp_requests;
};

// What every node of a wireless network is made of.
struct WirelessModel {
  // Declares the keys of every protocol, so that one scenario file can serve them all.
  WirelessModel(Parameters& parameters, Seed seed, const ProtocolRegistry& protocols);

  void reseed(Seed seed);

  Seed protocol_seed;
  RadioConfig radio;
  MacConfig mac;
  LinkConfig link;
  std::string protocol_name;
  std::shared_ptr<const ProtocolFactory> protocol;
  // The keys that matter to this model, each with its value as TOML.
  std::map<std::string, std::string> values;
  // Without those that have witnesses, which are here.
  std::map<std::string, std::uint32_t> limits;

 private:
  WirelessModel(Parameters& parameters, Seed seed, const ProtocolRegistry& protocols,
                std::size_t first_declaration);
  void remember_values(const Parameters& parameters, std::size_t first_declaration);
};

}  // namespace tps
