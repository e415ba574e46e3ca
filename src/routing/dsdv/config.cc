#include "tps/routing/dsdv/config.h"

namespace tps::dsdv {

Config::Config(Parameters& parameters)
    : period(parameters.seconds(
          "dsdv.period", 15, {0.01, 1e5},
          "Longest gap between full updates; each gap is drawn from 0.75 to 1 times this")),
      first_update_within(
          parameters.seconds("dsdv.first_update_within", 2, {0, 1e5},
                             "The first update leaves at a random time up to this")),
      jitter(parameters.seconds("dsdv.jitter", 0.01, {0, 10},
                                "Longest random delay before an update is sent")),
      least_gap(parameters.seconds("dsdv.least_gap", 1, {0.001, 1e5},
                                   "A triggered update waits this long after any update")),
      neighbor_timeout(parameters.seconds("dsdv.neighbor_timeout",
                                          {3 * to_seconds(period), "3 x dsdv.period"}, {0.01, 1e6},
                                          "A neighbour is lost this long after its last update")),
      first_settling_time(parameters.seconds(
          "dsdv.settling_time", 6, {0, 1e5},
          "A route's first settling time; a changed route is not advertised for twice that")),
      settling_weight(parameters.number("dsdv.settling_weight", "", 0.875, {0, 1},
                                        "Weight of the old settling time against a new sample")),
      waiting_packets(parameters.limit("dsdv.waiting_packets", "packets", 5, {0, 1e4},
                                       "Packets held for each destination without a route")),
      ttl(static_cast<std::uint8_t>(
          parameters.count("dsdv.ttl", "hops", 32, {1, 255}, "TTL of data packets"))),
      link_feedback(parameters.flag("dsdv.link_feedback", false,
                                    "A link failure counts as the loss of that neighbour")) {}

}  // namespace tps::dsdv
