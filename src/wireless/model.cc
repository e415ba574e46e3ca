#include "tps/wireless/model.h"

#include <fmt/core.h>

#include <numbers>

namespace tps {
namespace {

constexpr Limits kBitRates{1e3, 1e11};

Ranges declare_ranges(Parameters& parameters) {
  const double decode = parameters.number("radio.range", "m", 250, {0.01, 1e7},
                                          "Frames are decoded up to this distance");
  const double sense =
      parameters.number("radio.sense_range", "m", {decode * 22 / 10, "2.2 x radio.range"},
                        {0.01, 1e8}, "Frames occupy a receiver up to this distance");
  if (sense < decode) {
    throw InputError(parameters.origin("radio.sense_range"),
                     fmt::format("radio.sense_range = {} is below radio.range = {}", sense, decode),
                     "raise it, or leave it out for 2.2 times the range");
  }
  return {{decode}, {sense}};
}

}  // namespace

RadioConfig::RadioConfig(Parameters& parameters)
    : ranges(declare_ranges(parameters)),
      capture_ratio(parameters.number(
          "radio.capture_ratio", "", 10, {1, 1e12},
          "A frame being received survives a later one if it is this many times stronger")) {
  constexpr double kSpeedOfLight = 3e8;
  const double frequency = parameters.number("radio.frequency", "Hz", 914e6, {1e6, 1e12},
                                             "With the height, sets where free space ends");
  const double height =
      parameters.number("radio.antenna_height", "m", 1.5, {0.01, 1e4}, "Height of every antenna");
  const double least_distance = kSpeedOfLight / frequency / (4 * std::numbers::pi);
  const double crossover = height * height / least_distance;
  squared_crossover = crossover * crossover;
  least_squared_distance = least_distance * least_distance;
}

MacConfig::MacConfig(Parameters& parameters)
    : data_rate{parameters.integer("mac.data_rate", "bit/s", 1'000'000, kBitRates,
                                   "Rate of unicast data frames")},
      basic_rate{parameters.integer("mac.basic_rate", "bit/s", 1'000'000, kBitRates,
                                    "Rate of broadcasts, RTS, CTS and ACK")},
      plcp_time(parameters.seconds("mac.plcp_time", 192e-6, {1e-5, 0.1},
                                   "Preamble and PLCP header of every frame")),
      slot(parameters.seconds("mac.slot", 20e-6, {2e-6, 0.1}, "Back-off slot")),
      sifs(parameters.seconds("mac.sifs", 10e-6, {2e-6, 0.1}, "SIFS; DIFS is two slots longer")),
      cw_min(parameters.count("mac.cw_min", "slots", 31, {1, 1e6},
                              "First contention window; a draw is from 0 to one below it")),
      cw_max(parameters.count("mac.cw_max", "slots", 1023, {1, 1e6}, "Largest contention window")),
      rts_threshold{parameters.count("mac.rts_threshold", "B", 0, {0, 1e9},
                                     "Unicast frames from this size on are preceded by RTS")},
      short_retry_limit(parameters.count("mac.short_retry_limit", "attempts", 7, {1, 255},
                                         "Of an RTS, or of a frame sent without one")),
      long_retry_limit(parameters.count("mac.long_retry_limit", "attempts", 4, {1, 255},
                                        "Of a data frame after CTS")) {
  if (cw_max < cw_min) {
    const char* key = parameters.given("mac.cw_max") != nullptr ? "mac.cw_max" : "mac.cw_min";
    throw InputError(parameters.origin(key),
                     fmt::format("mac.cw_max = {} is below mac.cw_min = {}", cw_max, cw_min),
                     "raise the one or lower the other");
  }
}

LinkConfig::LinkConfig(Parameters& parameters)
    : queue_limit(parameters.limit("link.queue", "packets", 50, {2, 1e6},
                                   "Interface queue limit; as in ns-2, one fewer can wait")),
      delay(parameters.seconds("link.delay", 25e-6, {0, 10},
                               "Time that a packet takes through the link layer, each way")),
      arp_requests(parameters.count("link.arp_requests", "", 3, {1, 1e6},
                                    "Unanswered ARP requests that make a link failure")) {}

WirelessModel::WirelessModel(Parameters& parameters, Seed seed, const ProtocolRegistry& protocols)
    : WirelessModel(parameters, seed, protocols, parameters.declarations().size()) {}

WirelessModel::WirelessModel(Parameters& parameters, Seed seed, const ProtocolRegistry& protocols,
                             std::size_t first_declaration)
    : protocol_seed(parameters.seed("protocol_seed", {seed, "seed"},
                                    "Seed of back-off and of the routing protocol's jitter")),
      radio(parameters),
      mac(parameters),
      link(parameters) {
  std::vector<std::string> names;
  for (const auto& [name, configure] : protocols) {
    names.push_back(name);
  }
  protocol_name =
      names.at(parameters.choice("routing.protocol", "dsdv", names, "The routing protocol"));
  remember_values(parameters, first_declaration);

  for (const auto& [name, configure] : protocols) {
    const std::size_t first_of_protocol = parameters.declarations().size();
    std::unique_ptr<ProtocolFactory> factory = configure(parameters);
    if (name == protocol_name) {
      protocol = std::move(factory);
      remember_values(parameters, first_of_protocol);
      if (!protocol->code_hash.empty()) {
        values["code of " + name] = protocol->code_hash;
      }
    }
  }
}

void WirelessModel::reseed(Seed seed) {
  protocol_seed = seed;
  values.at("protocol_seed") = to_toml(static_cast<std::int64_t>(seed));
}

void WirelessModel::remember_values(const Parameters& parameters, std::size_t first_declaration) {
  for (const Declaration& declared :
       std::span(parameters.declarations()).subspan(first_declaration)) {
    if (declared.witnessed) {
      limits[declared.key] =
          static_cast<std::uint32_t>(std::get<std::int64_t>(declared.value.value()));
    } else {
      values[declared.key] = declared.value ? to_toml(*declared.value) : "";
    }
  }
}

}  // namespace tps
