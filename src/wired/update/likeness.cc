#include "tps/wired/update/likeness.h"

#include <algorithm>
#include <span>
#include <vector>
#include "tps/wired/update/flowchart.h"

namespace tps::wired {
namespace {

// What reaches a stage from the changes upstream.
struct Disturbance {
  Time from = kNever;  // other packets or other timing, which leave little as it was
  double limits = 0;   // other queue limits, which matter only now and then; each counts up to 1

  void include(const Disturbance& other) {
    from = std::min(from, other.from);
    limits = std::max(limits, other.limits);
  }
};

Disturbance passed_on(Disturbance incoming, const Flowchart::Stage& stage) {
  const auto [own, recorded] = stage.link;
  if (own != nullptr && recorded != nullptr) {
    const auto [smaller, larger] = std::minmax(own->queue, recorded->queue);
    incoming.limits += static_cast<double>(larger - smaller) / static_cast<double>(larger + 1);
    incoming.from = own->has_timing_of(*recorded) ? incoming.from : Time{};
  }
  return incoming;
}

}  // namespace

double likely_share_kept(const Blueprint& own, const Blueprint& recorded, Time duration) {
  const Flowchart chart(own, &recorded);
  if (!chart.is_feed_forward() || own.seed != recorded.seed) {
    return 0;
  }
  std::vector<Disturbance> leaving(chart.stages().size());
  double events = 0;
  double kept = 0;
  for (const std::uint32_t number : chart.order()) {
    const Flowchart::Stage& stage = chart.stages()[number];
    Disturbance incoming;
    double rate = 0;
    for (const Flowchart::Lane& lane :
         std::span(chart.lanes()).subspan(stage.first_lane, stage.end_lane - stage.first_lane)) {
      const Flowchart::Route& route = chart.routes()[lane.route];
      incoming.include(lane.hop == 0 ? Disturbance{route.differs_from()}
                                     : leaving[lane.from_stage]);
      rate += route.either().mean_rate();
    }
    leaving[number] = passed_on(incoming, stage);
    events += rate;
    kept += rate * std::min(1.0, to_seconds(incoming.from) / to_seconds(duration)) /
            (1 + incoming.limits);
  }
  return events > 0 ? kept / events : 1;
}

}  // namespace tps::wired
