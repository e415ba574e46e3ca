#include "tps/routing/aodv/config.h"

namespace tps::aodv {
namespace {

constexpr Limits kTimeout{0.001, 1e5};

std::uint8_t small_count(Parameters& parameters, const char* key, const char* unit,
                         std::uint32_t fallback, double least, const char* meaning) {
  return static_cast<std::uint8_t>(parameters.count(key, unit, fallback, {least, 250}, meaning));
}

}  // namespace

Config::Config(Parameters& parameters)
    : active_route_timeout(parameters.seconds("aodv.active_route_timeout", 10, kTimeout,
                                              "A route lives this long after its last use")),
      my_route_timeout(parameters.seconds("aodv.my_route_timeout", 10, kTimeout,
                                          "Lifetime in the destination's reply")),
      reverse_route_timeout(parameters.seconds("aodv.reverse_route_timeout", 6, kTimeout,
                                               "Lifetime of the route back to a request's origin")),
      request_memory(parameters.seconds("aodv.request_memory", 6, kTimeout,
                                        "A request counts as seen for one to two times this")),
      sweep_period(parameters.seconds("aodv.sweep_period", 0.5, kTimeout,
                                      "How often routes expire and requests are retried")),
      network_diameter(small_count(parameters, "aodv.network_diameter", "hops", 30, 1,
                                   "TTL of data, replies and full floods")),
      ttl_increment(small_count(parameters, "aodv.ttl_increment", "hops", 2, 1,
                                "Growth of the ring from one request to the next")),
      ttl_threshold(small_count(parameters, "aodv.ttl_threshold", "hops", 7, 0,
                                "After a ring this wide come full floods")),
      request_retries(
          small_count(parameters, "aodv.request_retries", "", 3, 0,
                      "Full floods after the first, before waiting packets are dropped")),
      node_traversal_time(parameters.seconds("aodv.node_traversal_time", 0.03, kTimeout,
                                             "Time per hop, until replies have been timed")),
      longest_request_wait(
          parameters.seconds("aodv.longest_request_wait", 10, kTimeout,
                             "Longest wait for a reply, and the pause after giving up")),
      buffer_packets(parameters.limit("aodv.buffer_packets", "packets", 64, {1, 1e5},
                                      "Packets that a node holds while it looks for routes")),
      buffer_timeout(parameters.seconds("aodv.buffer_timeout", 30, kTimeout,
                                        "How long such a packet is held")),
      release_spacing(parameters.seconds("aodv.release_spacing", 0.01, {0, 10},
                                         "Gap between the packets that a reply releases")),
      jitter(parameters.seconds("aodv.jitter", 0.01, {0, 10},
                                "Longest random delay before a request or error is relayed")),
      local_repair(
          parameters.flag("aodv.local_repair", true,
                          "A relay past the middle of a broken route looks for a new one")) {}

}  // namespace tps::aodv
