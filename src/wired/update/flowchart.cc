#include "tps/wired/update/flowchart.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace tps::wired {

Time Flowchart::Route::differs_from() const {
  if (flow[kOwn] == nullptr || flow[kRecorded] == nullptr) {
    return either().active.begin;
  }
  const Flow& own = *flow[kOwn];
  Flow recorded = *flow[kRecorded];
  const Time recorded_stop = std::exchange(recorded.active.end, own.active.end);
  if (digest_of({&own, 1}) != digest_of({&recorded, 1})) {
    return std::min(own.active.begin, recorded.active.begin);
  }
  return recorded_stop == own.active.end ? kNever : std::min(recorded_stop, own.active.end);
}

Flowchart::Flowchart(const Blueprint& own, const Blueprint* recorded) {
  const Blueprint nothing;
  const std::array blueprints{&own, recorded != nullptr ? recorded : &nothing};
  for (const Side side : {kOwn, kRecorded}) {
    for (const Blueprint::Link& link : blueprints[side]->links) {
      const std::uint32_t stage = add_stage(link.key());
      stages_[stage].link[side] = &link;
    }
  }
  for (const Side side : {kOwn, kRecorded}) {
    for (const Blueprint::Route& route : blueprints[side]->routes) {
      add_route(*blueprints[side], route, side);
    }
  }
  number_lanes();
  put_in_order();
}

std::uint32_t Flowchart::add_stage(std::uint64_t key) {
  const auto [number, is_new] = stage_numbers_.try_emplace(key, stages_.size());
  if (is_new) {
    stages_.push_back({key});
  }
  return number->second;
}

void Flowchart::add_route(const Blueprint& blueprint, const Blueprint::Route& route, Side side) {
  const Flow& flow = route.flow;
  std::vector<std::uint64_t> keys;
  for (const std::uint32_t link : route.links) {
    keys.push_back(blueprint.links.at(link).key());
  }
  keys.push_back(mix(keys.back()));  // of the destination

  const std::uint64_t key =
      Digest().add(flow.id).add(flow.size).add_all<std::uint64_t>(keys).low_bits();
  const auto [number, is_new] = route_numbers_.try_emplace(key, routes_.size());
  if (is_new) {
    routes_.push_back({key});
    for (std::uint32_t hop = 0; hop < keys.size(); ++hop) {
      routes_.back().lanes.push_back(static_cast<std::uint32_t>(lanes_.size()));
      lanes_.push_back(
          {.stage = add_stage(keys[hop]),
           .from_stage = hop == 0 ? kNone : lanes_.back().stage,
           .route = number->second,
           .hop = hop,
           .flow = flow.id,
           .size = flow.size,
           .from = hop == 0 ? NodeId::none : lanes_.back().at,
           .at = hop == 0 ? flow.from : blueprint.links[route.links[hop - 1]].receiver});
    }
  }
  Route& known = routes_[number->second];
  known.flow[side] = &flow;
  for (std::size_t hop = 0; hop < route.links.size(); ++hop) {
    lanes_[known.lanes[hop]].wire_time[side] =
        wire_time(flow.size, blueprint.links[route.links[hop]].rate);
  }
}

// At one instant the scheduler fires flows before channels, and either kind by ascending id.
void Flowchart::number_lanes() {
  const auto port_of = [&](const Lane& lane) {
    if (lane.from_stage == kNone) {
      return std::tuple(lane.stage, false, lane.flow, routes_[lane.route].key);
    }
    const Stage& from = stages_[lane.from_stage];
    return std::tuple(lane.stage, true,
                      from.link[from.link[kOwn] != nullptr ? kOwn : kRecorded]->id, from.key);
  };
  std::ranges::sort(lanes_, {}, [&](const Lane& lane) {
    return std::pair(port_of(lane), routes_[lane.route].key);
  });

  for (std::uint32_t number = 0; number < lanes_.size(); ++number) {
    Lane& lane = lanes_[number];
    Stage& stage = stages_[lane.stage];
    if (stage.end_lane == 0) {
      stage.first_lane = number;
      stage.first_port = port_count_;
    }
    port_count_ += number == 0 || port_of(lane) != port_of(lanes_[number - 1]) ? 1 : 0;
    lane.port = port_count_ - 1;
    stage.end_lane = number + 1;
    stage.end_port = port_count_;
    routes_[lane.route].lanes[lane.hop] = number;
  }
  for (Lane& lane : lanes_) {
    const std::vector<std::uint32_t>& way = routes_[lane.route].lanes;
    lane.next = lane.hop + 1 < way.size() ? way[lane.hop + 1] : kNone;
  }
}

// Depth first, so that a stage's inputs are still in the cache.
void Flowchart::put_in_order() {
  std::vector<std::uint32_t> waiting_for(stages_.size());
  for (const Lane& lane : lanes_) {
    waiting_for[lane.stage] += lane.from_stage != kNone ? 1 : 0;
  }
  std::vector<std::uint32_t> ready;
  for (std::uint32_t stage = 0; stage < stages_.size(); ++stage) {
    if (waiting_for[stage] == 0 && stages_[stage].end_lane > 0) {
      ready.push_back(stage);
    }
  }
  while (!ready.empty()) {
    const Stage& stage = stages_[order_.emplace_back(ready.back())];
    ready.pop_back();
    for (std::uint32_t lane = stage.first_lane; lane < stage.end_lane; ++lane) {
      const std::uint32_t next = lanes_[lane].next;
      if (next != kNone && --waiting_for[lanes_[next].stage] == 0) {
        ready.push_back(lanes_[next].stage);
      }
    }
  }
  feed_forward_ = std::ranges::all_of(waiting_for, [](std::uint32_t lanes) { return lanes == 0; });
}

}  // namespace tps::wired
