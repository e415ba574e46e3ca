#include "tps/run/scenario.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/run/resources.h"
#include "tps/scenario/scenario_file.h"

namespace tps {
namespace {

// A scenario whose keys have been read, but not yet its inputs.
struct Declared {
  std::function<Workload()> load_workload;
  Scenario scenario;
};

Declared declare(Parameters& parameters, const Warn& warn, const ProtocolRegistry& protocols) {
  const Seed seed = parameters.seed("seed", Seed{1},
                                    "The default of mobility.seed, traffic.seed and protocol_seed");
  auto load_workload = declare_workload(parameters, seed, warn);
  const WirelessModel model(parameters, seed, protocols);
  const NeighborKeys neighbors(parameters);
  const Plan plan(parameters, *model.protocol);
  const bool vectors = parameters.flag(
      "engine.vectors", true, "Uses the processor's vector instructions; the result is the same");
  return {std::move(load_workload),
          {.model = model,
           .neighbors = neighbors,
           .vector_path = vectors ? VectorPath::widest : VectorPath::scalar,
           .plan = plan,
           .resolved = parameters.declarations()}};
}

void require_room(const Scenario& scenario, const Parameters& parameters) {
  const std::uint32_t nodes = scenario.workload->movement.node_count();
  // Start states shrink to about a third, and a segment holds two more copies while it loads one.
  const double copies = scenario.plan.segments > 1 ? 3 + scenario.plan.segments / 3.0 : 1;
  const double needed = scenario.model.protocol->table_bytes(nodes) * copies;
  if (needed > available_memory_bytes()) {
    constexpr double kGibibyte = 1 << 30;
    const char* key =
        parameters.given("mobility.nodes") != nullptr ? "mobility.nodes" : "mobility.file";
    throw InputError(
        parameters.origin(key),
        fmt::format("the {} tables of {} nodes need about {:.1f} GiB, and there are {:.1f} GiB",
                    scenario.model.protocol_name, nodes, needed / kGibibyte,
                    available_memory_bytes() / kGibibyte),
        copies > 1 ? "use fewer nodes or segments, or an on-demand protocol"
                   : "use fewer nodes, or an on-demand protocol");
  }
}

Scenario load_alone(Parameters& parameters, const Warn& warn, const ProtocolRegistry& protocols) {
  auto [load_workload, scenario] = declare(parameters, warn, protocols);
  parameters.reject_unknown_keys();
  scenario.workload = std::make_shared<const Workload>(load_workload());
  scenario.movement_digest = scenario.workload->movement.digest();
  return scenario;
}

Parameters read_parameters(const NamedFile& file, std::span<const std::string> overrides) {
  Parameters parameters(read_scenario_file(file, overrides));
  parameters.set_default_origin({file.path.string()});
  return parameters;
}

void require_same_network(const Scenario& scenario, const Scenario& source, const Origin& origin) {
  if (source.model.protocol_name != scenario.model.protocol_name) {
    throw InputError(origin,
                     fmt::format("the history would be of {}, and this run is of {}",
                                 source.model.protocol_name, scenario.model.protocol_name),
                     "name a scenario with the same protocol; --set does not apply to it");
  }
  if (source.movement_digest != scenario.movement_digest) {
    throw InputError(origin, "the history would be of another movement",
                     "keep the nodes and mobility.seed, and vary traffic.seed or protocol_seed");
  }
}

}  // namespace

Scenario Scenario::load(const NamedFile& file, std::span<const std::string> overrides,
                        const Warn& warn, const ProtocolRegistry& protocols) {
  Parameters parameters = read_parameters(file, overrides);
  Scenario scenario = load_alone(parameters, warn, protocols);
  require_room(scenario, parameters);
  if (scenario.plan.history_from) {
    const Origin origin = parameters.origin("parallel.history_from");
    const std::array same_duration{"duration=" + to_toml(parameters.given("duration")->value)};
    Parameters of_source = read_parameters({*scenario.plan.history_from, origin}, same_duration);
    const Warn keep_quiet = [](const std::string&) {};
    scenario.history_from =
        std::make_shared<Scenario>(load_alone(of_source, keep_quiet, protocols));
    require_same_network(scenario, *scenario.history_from, origin);
  }
  return scenario;
}

Digest Scenario::digest() const {
  Digest digest = movement_digest;
  digest.add(duration()).add(digest_of(workload->flows)).add(workload->traffic_seed);
  for (const auto& [key, value] : model.values) {
    digest.add(key).add(value);
  }
  return digest;
}

Digest Scenario::plan_digest() const {
  return plan.history_digest()
      .add(history_source().digest())
      .add(plan.most_rounds)
      .add(plan.given_warmup.has_value() && history_from)
      .add(plan.tolerance.value_or(-1));
}

bool Scenario::history_is_this_very_run() const {
  return plan.history == HistoryKind::detailed && history_source().digest() == digest();
}

bool Scenario::history_has_other_inputs() const {
  return history_source().with_protocol_seed(model.protocol_seed).digest() != digest();
}

Time Scenario::history_fits_until() const {
  const Scenario source = history_source().with_protocol_seed(model.protocol_seed);
  if (source.model.values != model.values ||
      source.workload->traffic_seed != workload->traffic_seed) {
    return Time{};
  }
  // A flow that both have is counted twice.
  std::map<std::pair<Time, std::uint64_t>, int> flows;
  for (const Scenario* scenario : {this, &source}) {
    for (const Flow& flow : scenario->workload->flows) {
      ++flows[{flow.active.begin, digest_of({&flow, 1}).low_bits()}];
    }
  }
  const auto odd = std::ranges::find_if(flows, [](const auto& flow) { return flow.second == 1; });
  return odd == flows.end() ? kNever : odd->first.first;
}

Scenario Scenario::ground_truth() const {
  Scenario truth = *this;
  truth.model.use_detailed_link();
  truth.plan.segments = 1;
  truth.history_from = nullptr;
  return truth;
}

Scenario Scenario::with_protocol_seed(Seed seed) const {
  Scenario reseeded = *this;
  reseeded.model.reseed(seed);
  return reseeded;
}

std::vector<Declaration> all_parameters() {
  Parameters parameters(Settings{{"flow.0.from", {std::int64_t{0}}}});
  return declare(parameters, {}, built_in_protocols()).scenario.resolved;
}

}  // namespace tps
