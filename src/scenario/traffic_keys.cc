#include "tps/scenario/traffic_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "tps/scenario/ns2_traffic.h"
#include "tps/scenario/source_choice.h"

namespace tps {
namespace {

constexpr Limits kAnyTime{0, kLongestSeconds};

// The keys that generated and listed flows have in common.
Flow declare_pattern(Parameters& parameters, const std::string& prefix, bool jittered) {
  Flow flow;
  flow.gap = from_seconds(1 / parameters.number(prefix + "rate", "packets/s", 1,
                                                {1 / kLongestSeconds, kHighestPacketRate},
                                                "Packets that a flow sends per second"));
  flow.size = {parameters.count(prefix + "bytes", "B", 512, {1, kLargestPayload.value},
                                "Payload of each packet")};
  flow.jittered = parameters.flag(prefix + "jitter", jittered,
                                  "Draws each gap from 0.5 to 1.5 times its mean, as cbrgen does");
  flow.active.end =
      parameters.optional_seconds(prefix + "stop", "the end", kAnyTime, "When sending stops")
          .value_or(kNever);
  return flow;
}

bool any_key_given(const Parameters& parameters, std::size_t first_declaration) {
  return std::ranges::any_of(
      std::span(parameters.declarations()).subspan(first_declaration),
      [&](const Declaration& declared) { return parameters.given(declared.key) != nullptr; });
}

}  // namespace

TrafficKeys::TrafficKeys(Parameters& parameters, Seed seed, const Warn& warn)
    : seed_(parameters.seed("traffic.seed", {seed, "seed"},
                            "Seed of the generated flows, and of every flow's jitter")) {
  const auto path = parameters.optional_file("traffic.file", "An ns-2 file of CBR flows");
  declare_generator(parameters);
  file_ = settle_file_or_model(parameters, "traffic", path, warn);
  const std::size_t listed_count = parameters.table_count("flow");
  for (std::size_t number = 0; number < listed_count; ++number) {
    listed_.push_back(declare_flow(parameters, fmt::format("flow.{}.", number)));
  }
}

void TrafficKeys::declare_generator(Parameters& parameters) {
  const std::size_t first_declaration = parameters.declarations().size();
  parameters.choice("traffic.model", "cbr", {"cbr"},
                    "Generates flows between random pairs of nodes, in place of a file");
  generated_count_ =
      parameters.count("traffic.flows", "", 10, {0, 1e6},
                       "Number of flows; no node is the source of two until all are");
  generated_origin_ = parameters.origin("traffic.flows");
  generated_pattern_ = declare_pattern(parameters, "traffic.", true);
  const auto [one, other] = parameters.pair("traffic.start", "s", Parameters::Pair{0, 10}, kAnyTime,
                                            "Each flow starts at a random time between these two");
  start_window_ = {from_seconds(std::min(one, other)), from_seconds(std::max(one, other))};

  if (!any_key_given(parameters, first_declaration)) {
    generated_count_ = 0;
    for (const Declaration& unused :
         std::span(parameters.declarations()).subspan(first_declaration)) {
      parameters.withdraw(unused.key);
    }
  }
}

TrafficKeys::ListedFlow TrafficKeys::declare_flow(Parameters& parameters,
                                                  const std::string& prefix) {
  const auto declare_end = [&](const char* key, const char* other_key, const char* meaning) {
    auto name = parameters.optional_name(prefix + key, "required", meaning);
    return End{name, parameters.origin(prefix + (name ? key : other_key))};
  };
  ListedFlow listed;
  listed.from = declare_end("from", "to", "The sending node, by its id in the movement");
  listed.to = declare_end("to", "from", "The receiving node");
  const Time start =
      parameters.seconds(prefix + "start", 0, kAnyTime, "When the first packet leaves");
  listed.flow = declare_pattern(parameters, prefix, false);
  listed.flow.active.begin = start;
  if (listed.flow.active.end < start) {
    throw InputError(parameters.origin(prefix + "stop"), "this flow stops before it starts",
                     "stop is a time in the run, not a length");
  }
  return listed;
}

// More flows change none of the earlier ones.
std::vector<Flow> TrafficKeys::generate(const Movement& movement) const {
  const std::uint32_t nodes = movement.node_count();
  if (generated_count_ > 0 && nodes < 2) {
    throw InputError(generated_origin_, "a flow needs two nodes, and there is one",
                     "add nodes, or set traffic.flows = 0");
  }
  RandomStream random(seed_, ComponentId::root, "flow ends");
  std::vector<std::uint32_t> sources(nodes);
  std::iota(sources.begin(), sources.end(), 0);
  std::vector<Flow> flows(generated_count_, generated_pattern_);
  for (std::uint32_t number = 0; number < generated_count_; ++number) {
    const std::uint32_t drawn = number % nodes;
    std::swap(sources[drawn], sources[drawn + random.below(nodes - drawn)]);
    flows[number].from = node_at(sources[drawn]);
    flows[number].to = node_at((sources[drawn] + 1 + random.below(nodes - 1)) % nodes);
    flows[number].active.begin = random.between(start_window_.begin, start_window_.end);
  }
  return flows;
}

std::vector<Flow> TrafficKeys::load(Movement& movement, const Warn& warn) const {
  std::vector<Flow> flows;
  if (file_) {
    Ns2Traffic traffic = read_ns2_traffic(*file_, movement, warn);
    flows = std::move(traffic.flows);
    for (auto& [node, switches] : traffic.switches) {
      movement.apply_switches(node, std::move(switches));
    }
  } else {
    flows = generate(movement);
  }

  const auto node_of = [&](const End& end) {
    if (!end.name) {
      throw InputError(end.origin, "this [[flow]] lacks one of its ends", "give both from and to");
    }
    return movement.require(*end.name, end.origin);
  };
  for (const ListedFlow& listed : listed_) {
    Flow& flow = flows.emplace_back(listed.flow);
    flow.from = node_of(listed.from);
    flow.to = node_of(listed.to);
    if (flow.from == flow.to) {
      throw InputError(listed.to.origin, "this flow goes from a node to itself",
                       "name another node");
    }
  }
  assign_ids(flows, movement);
  return flows;
}

}  // namespace tps
