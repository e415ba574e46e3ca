#include "tps/wired/update/blueprint.h"

#include <algorithm>
#include <tuple>

namespace tps::wired {

void Blueprint::Route::transfer(StateArchive& archive) {
  archive(flow.id, flow.from, flow.to, flow.active, flow.model, flow.gap, flow.mean_on,
          flow.mean_off, flow.jittered, flow.size, flow.most_sends, links);
}

Blueprint::Blueprint(const Model& model, const Workload& workload) : seed(workload.traffic_seed) {
  const Topology& topology = model.topology();
  for (const ChannelSpec& channel : topology.channels) {
    const Part& sender = topology[channel.from.part];
    links.push_back({channel.id, sender.tag(), topology[channel.to.part].tag(), channel.rate,
                     channel.delay, sender.queue});
  }
  const Routes& planned = model.routes();
  for (std::size_t number = 0; number < workload.flows.size(); ++number) {
    Route& route = routes.emplace_back(Route{workload.flows[number]});
    std::tie(route.flow.from, route.flow.to) = planned.ends[number];
    for (const Step* step = &planned[planned.first_step[number]]; step->kind != Step::Kind::deliver;
         step = &planned[step->next]) {
      if (step->kind == Step::Kind::send) {
        route.links.push_back(step->target);
      }
    }
  }
}

double Blueprint::expected_events(Interval span) const {
  double events = 0;
  for (const auto& [flow, path] : routes) {
    const Time sending =
        std::min(span.end, flow.active.end) - std::max(span.begin, flow.active.begin);
    events += std::max(0.0, to_seconds(sending)) * flow.mean_rate() *
              static_cast<double>(path.size() + 1);
  }
  return events;
}

Digest Blueprint::digest() const {
  return Digest().add_all<std::uint8_t>(saved(*this));
}

}  // namespace tps::wired
