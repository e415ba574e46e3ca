#include "tps/wired/routes.h"

#include <fmt/core.h>

#include <algorithm>

namespace tps::wired {
namespace {

// Writes one flow's steps, from the last to the first.
class FlowPlanner {
 public:
  FlowPlanner(const Topology& topology, ShortestPaths& paths, Routes& routes,
              const Workload& workload, std::uint32_t flow)
      : topology_(topology),
        paths_(paths),
        routes_(routes),
        number_(flow),
        flow_(workload.flows[flow]),
        origin_(workload.flow_origins[flow]) {}

  StepIndex plan(PartIndex from, PartIndex to) {
    from_ = from;
    to_ = to;
    path_ = path_between(from, to, "");
    delivery_ =
        add({.kind = Step::Kind::deliver, .target = static_cast<std::uint32_t>(path_.size())});
    return plan_inside(ScopeIndex::network, 0, path_.size(), delivery_);
  }

 private:
  Path path_between(PartIndex from, PartIndex to, std::string_view where) const {
    std::optional<Path> path = paths_.between(from, to);
    if (!path) {
      throw InputError(origin_,
                       fmt::format("{} cannot be reached from {}{}", in_quotes(topology_[to].path),
                                   in_quotes(topology_[from].path), where),
                       "add a link; hosts do not forward, and multiplexers only to their output");
    }
    return std::move(*path);
  }

  StepIndex add(Step step) {
    step.flow = number_;
    step.size = flow_.size;
    routes_.steps.push_back(step);
    return static_cast<StepIndex>(routes_.steps.size() - 1);
  }

  Time time_on(ChannelIndex channel) const {
    return wire_time(flow_.size, topology_[channel].rate);
  }

  StepIndex add_hop(Step::Kind kind, ChannelIndex channel, StepIndex next) {
    return add({.kind = kind, .target = at(channel), .next = next, .span = time_on(channel)});
  }

  // The outermost sub-network within `scope` that holds the part from which hop `hop` starts.
  std::optional<ScopeIndex> subnet_before(std::size_t hop, ScopeIndex scope) const {
    std::optional<ScopeIndex> outermost;
    const PartIndex part = hop < path_.size() ? topology_[path_[hop]].from.part : to_;
    for (ScopeIndex holder = topology_[part].scope; holder != scope;
         holder = topology_[holder].parent) {
      if (holder == ScopeIndex::network) {
        return std::nullopt;
      }
      outermost = topology_[holder].subnet ? holder : outermost;
    }
    return outermost;
  }

  // The steps for the hops [begin, end), which lie in `scope`.
  StepIndex plan_inside(ScopeIndex scope, std::size_t begin, std::size_t end, StepIndex next) {
    for (;;) {
      std::size_t entry = end;
      const std::optional<ScopeIndex> subnet = subnet_before(end, scope);
      while (subnet && entry > begin && topology_.lies_in(path_[entry - 1], *subnet)) {
        --entry;
      }
      const bool hop_leads_in = entry > begin;
      if (subnet) {
        next = plan_crossing(*subnet, entry, end, hop_leads_in, next);
      } else if (hop_leads_in) {
        next = add_hop(Step::Kind::send, path_[entry - 1], next);
      }
      if (!hop_leads_in) {
        return next;
      }
      end = entry - 1;
    }
  }

  // With the hop that leads into the sub-network, if `with_hop`.
  StepIndex plan_crossing(ScopeIndex subnet, std::size_t begin, std::size_t end, bool with_hop,
                          StepIndex next) {
    const Scope& scope = topology_[subnet];
    const StepIndex detailed = plan_inside(subnet, begin, end, next);
    const StepIndex abstract = scope.stand_in ? plan_stand_in(subnet, begin, end, next)
                                              : plan_latency(*scope.subnet, begin, end, next);
    const auto choose = [&](StepIndex if_detailed, StepIndex if_abstract) {
      return add({.kind = Step::Kind::choose,
                  .target = *scope.subnet,
                  .next = if_detailed,
                  .instead = if_abstract});
    };
    if (!with_hop) {
      return choose(detailed, abstract);
    }
    const ChannelIndex hop = path_[begin - 1];
    if (scope.stand_in || next != delivery_) {
      return add_hop(Step::Kind::send, hop, choose(detailed, abstract));
    }
    const StepIndex sent = add_hop(Step::Kind::send, hop, detailed);
    return choose(sent, add_hop(Step::Kind::land, hop, abstract));
  }

  StepIndex plan_latency(std::uint32_t subnet, std::size_t begin, std::size_t end, StepIndex next) {
    Crossing crossing{.leaves = next != delivery_, .packets_per_second = flow_.mean_rate()};
    for (std::size_t hop = begin; hop < end; ++hop) {
      crossing.channels.push_back(path_[hop]);
      crossing.latency += time_on(path_[hop]) + topology_[path_[hop]].delay;
    }
    routes_.crossings[subnet].push_back(crossing);
    return add({.kind = Step::Kind::wait,
                .leaves = crossing.leaves,
                .target = subnet,
                .next = next,
                .span = crossing.latency});
  }

  StepIndex plan_stand_in(ScopeIndex subnet, std::size_t begin, std::size_t end, StepIndex next) {
    const Scope& stand_in = topology_[topology_[subnet].stand_in.value()];
    const auto behind_port = [&](const End& link_end) {
      const auto port =
          std::ranges::find(link_end.ports, subnet, &std::pair<ScopeIndex, std::string>::first);
      return stand_in.ports.at(port->second).part;
    };
    const PartIndex entry = begin > 0 ? behind_port(topology_[path_[begin - 1]].to)
                                      : stand_in.hosts.at(topology_[from_].path);
    const PartIndex exit = end < path_.size() ? behind_port(topology_[path_[end]].from)
                                              : stand_in.hosts.at(topology_[to_].path);
    const Path path = path_between(entry, exit, " in the stand-in");
    std::for_each(path.rbegin(), path.rend(),
                  [&](ChannelIndex hop) { next = add_hop(Step::Kind::send, hop, next); });
    return next;
  }

  const Topology& topology_;
  ShortestPaths& paths_;
  Routes& routes_;
  std::uint32_t number_;
  const Flow& flow_;
  const Origin& origin_;
  PartIndex from_{};
  PartIndex to_{};
  Path path_;
  StepIndex delivery_{};
};

}  // namespace

Routes plan_routes(const Topology& topology, const Workload& workload) {
  std::vector<PartIndex> hosts(workload.movement.node_count());
  for (std::uint32_t part = 0; part < topology.detailed_parts; ++part) {
    if (topology.parts[part].kind == Kind::host) {
      hosts[index(workload.movement.find(topology.parts[part].path).value())] = PartIndex{part};
    }
  }
  Routes routes;
  routes.crossings.resize(topology.subnets.size());
  ShortestPaths paths(topology);
  for (std::uint32_t number = 0; number < workload.flows.size(); ++number) {
    const Flow& flow = workload.flows[number];
    const PartIndex from = hosts[index(flow.from)];
    const PartIndex to = hosts[index(flow.to)];
    routes.ends.emplace_back(topology[from].tag(), topology[to].tag());
    routes.lowest_step.push_back(static_cast<StepIndex>(routes.steps.size()));
    routes.first_step.push_back(
        FlowPlanner(topology, paths, routes, workload, number).plan(from, to));
  }
  return routes;
}

}  // namespace tps::wired
