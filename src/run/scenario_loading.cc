#include <fmt/core.h>

#include <algorithm>

#include "tps/run/scenario.h"
#include "tps/run/workers/resources.h"
#include "tps/scenario/scenario_file.h"
#include "tps/scenario/substitution_keys.h"
#include "tps/scenario/sweep.h"
#include "tps/wired/description.h"
#include "tps/wired/model.h"

namespace tps {
namespace {

// A scenario whose keys have been read, but not yet its inputs.
struct Declared {
  Scenario scenario;
  std::function<Workload()> load_workload;
  std::shared_ptr<wired::Model> wired;
  SubstitutionKeys substitutions;
};

Declared declare(Parameters& parameters, const Warn& warn, const StageStore& store,
                 const ProtocolRegistry& protocols) {
  const Seed seed = parameters.seed("seed", Seed{1},
                                    "The default of mobility.seed, traffic.seed and protocol_seed");
  const auto wired = wired::Description::is_given(parameters)
                         ? std::make_shared<wired::Model>(parameters)
                         : nullptr;
  auto load_workload = declare_workload(parameters, seed, warn, store,
                                        wired ? std::optional(wired->hosts()) : std::nullopt);
  std::optional<WirelessModel> wireless;
  std::optional<NeighborKeys> neighbors;
  SubstitutionRules rules;
  if (!wired) {
    wireless.emplace(parameters, seed, protocols);
    rules.resize(parameters.choice("link.model", "dcf", {"dcf", "abstract"},
                                   "The 802.11 DCF, or its cheaper and approximate stand-in"));
    neighbors.emplace(parameters);
  }
  SubstitutionKeys substitutions(parameters, !wired);
  const Plan plan = wired ? Plan(parameters, wired->memory(), Plan::Remembers::queues)
                          : Plan(parameters, wireless->protocol->memory(), Plan::Remembers::routes);
  const bool vectors = parameters.flag(
      "engine.vectors", true, "Uses the processor's vector instructions; the result is the same");
  return {{.wireless = std::move(wireless),
           .wired = wired,
           .substitutions = std::move(rules),
           .neighbors = neighbors,
           .vector_path = vectors ? VectorPath::widest : VectorPath::scalar,
           .plan = plan,
           .resolved = parameters.declarations()},
          std::move(load_workload),
          wired,
          std::move(substitutions)};
}

std::vector<std::string> node_names(const Movement& movement) {
  std::vector<std::string> names;
  for (std::uint32_t node = 0; node < movement.node_count(); ++node) {
    names.push_back(movement.name(node_at(node)));
  }
  return names;
}

void require_room(const Scenario& scenario, const Parameters& parameters) {
  const std::uint32_t nodes = scenario.workload->movement.node_count();
  // Start states shrink to about a third, and a segment holds two more copies while it loads one.
  const double copies = scenario.plan.segments > 1 ? 3 + scenario.plan.segments / 3.0 : 1;
  const double needed = scenario.wireless.value().protocol->table_bytes(nodes) * copies;
  if (needed > available_memory_bytes()) {
    constexpr double kGibibyte = 1 << 30;
    const char* key =
        parameters.given("mobility.nodes") != nullptr ? "mobility.nodes" : "mobility.file";
    throw InputError(
        parameters.origin(key),
        fmt::format("the {} tables of {} nodes need about {:.1f} GiB, and there are {:.1f} GiB",
                    scenario.kind(), nodes, needed / kGibibyte,
                    available_memory_bytes() / kGibibyte),
        copies > 1 ? "use fewer nodes or segments, or an on-demand protocol"
                   : "use fewer nodes, or an on-demand protocol");
  }
}

Scenario load_alone(Parameters& parameters, const Warn& warn, const StageStore& store,
                    const ProtocolRegistry& protocols) {
  auto [scenario, load_workload, wired, substitutions] =
      declare(parameters, warn, store, protocols);
  parameters.reject_unknown_keys();
  scenario.workload = std::make_shared<const Workload>(load_workload());
  const Movement& movement = scenario.workload->movement;
  if (wired) {
    wired->plan_for(*scenario.workload);
  }
  scenario.layout_digest = wired ? wired->structure_digest() : movement.digest();
  std::ranges::move(substitutions.rules_for(wired ? wired->subnet_paths() : node_names(movement)),
                    std::back_inserter(scenario.substitutions));
  return scenario;
}

Parameters read_parameters(const NamedFile& file, std::span<const std::string> overrides) {
  Settings settings = read_scenario_file(file, overrides);
  std::erase_if(settings,
                [](const auto& setting) { return setting.first.starts_with(kSweepTable); });
  wired::fill_in_flows(settings);
  Parameters parameters(std::move(settings));
  parameters.set_default_origin({file.path.empty() ? "command line" : file.path.string()});
  return parameters;
}

void require_same_network(const Scenario& scenario, const Scenario& source, const Origin& origin) {
  if (source.kind() != scenario.kind()) {
    throw InputError(origin,
                     fmt::format("the history would be of {}, and this run is of {}", source.kind(),
                                 scenario.kind()),
                     "name a scenario with the same protocol; --set does not apply to it");
  }
  if (source.layout_digest != scenario.layout_digest) {
    throw InputError(origin,
                     scenario.wired ? "the history would be of other parts or links"
                                    : "the history would be of another movement",
                     "keep the nodes and mobility.seed, and vary traffic.seed or protocol_seed");
  }
}

std::string name_of(const NamedFile& file, std::span<const std::string> overrides) {
  std::string name = file.path.filename().string();
  for (const std::string& assignment : overrides) {
    name += (name.empty() ? "" : " ") + assignment;
  }
  return name;
}

}  // namespace

Scenario Scenario::load(const NamedFile& file, std::span<const std::string> overrides,
                        const Warn& warn, const StageStore& store,
                        const ProtocolRegistry& protocols) {
  Parameters parameters = read_parameters(file, overrides);
  Scenario scenario = load_alone(parameters, warn, store, protocols);
  scenario.name = name_of(file, overrides);
  if (scenario.wireless) {
    require_room(scenario, parameters);
    const Metres range = scenario.wireless->radio.ranges.decode;
    scenario.inputs = survey_inputs(*scenario.workload, range);
    warn_if_disconnected(*scenario.inputs, range, parameters.origin("radio.range"), warn);
  }
  if (scenario.plan.history_from) {
    const Origin origin = parameters.origin("parallel.history_from");
    const std::array same_duration{"duration=" + to_toml(to_seconds(scenario.duration()))};
    Parameters of_source = read_parameters({*scenario.plan.history_from, origin}, same_duration);
    const Warn keep_quiet = [](const std::string&) {};
    scenario.history_from =
        std::make_shared<Scenario>(load_alone(of_source, keep_quiet, store, protocols));
    require_same_network(scenario, *scenario.history_from, origin);
  }
  return scenario;
}

std::vector<Declaration> all_parameters() {
  const Setting zero{std::int64_t{0}};
  Parameters parameters(Settings{{"flow.0.from", zero}, {"substitute.0.start", zero}});
  declare(parameters, {}, {}, built_in_protocols());
  const wired::PartKeys part(parameters, "network.parts.NAME.");
  wired::declare_queue(parameters, "network.parts.NAME.");
  const wired::LinkKeys link(parameters, "network.links.NAME.");
  return parameters.declarations();
}

}  // namespace tps
