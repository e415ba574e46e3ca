#include "tps/run/scenario.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/run/resources.h"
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
  const Plan plan = wired ? Plan(parameters, wired->memory(), Plan::Past::queues)
                          : Plan(parameters, wireless->protocol->memory(), Plan::Past::routes);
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

Digest digest_without_flows(const Scenario& scenario) {
  Digest digest = scenario.settings_digest().add(scenario.layout_digest);
  for (const auto& [id, value] : scenario.limits()) {
    digest.add(id).add(value);
  }
  return digest;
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

Digest Scenario::digest() const {
  return digest_without_flows(*this).add(duration()).add(digest_of(workload->flows));
}

Digest Scenario::settings_digest() const {
  Digest digest = wired ? wired->digest_without_limits() : Digest();
  digest.add(workload->traffic_seed).add(digest_of(substitutions));
  if (wireless) {
    for (const auto& [key, value] : wireless->values) {
      digest.add(key).add(value);
    }
  }
  return digest;
}

std::map<ComponentId, std::uint32_t> Scenario::limits() const {
  std::map<ComponentId, std::uint32_t> values;
  if (wireless) {
    for (const auto& [key, value] : wireless->limits) {
      values[Limit::id_of(key)] = value;
    }
    return values;
  }
  for (const wired::ChannelSpec& channel : wired->topology().channels) {
    values[channel.id] = wired->topology()[channel.from.part].queue;
  }
  return values;
}

Time Scenario::memory() const {
  return wired ? wired->memory() : wireless.value().protocol->memory();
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
  return history_fits_until() != kNever;
}

Time Scenario::history_fits_until() const {
  if (!history_from) {
    return kNever;
  }
  const Scenario source = wired ? *history_from : history_from->with_chance_seed(chance_seed());
  if (digest_without_flows(source) != digest_without_flows(*this)) {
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
  truth.substitutions.clear();
  truth.plan.segments = 1;
  truth.history_from = nullptr;
  return truth;
}

Scenario Scenario::with_chance_seed(Seed seed) const {
  Scenario reseeded = *this;
  if (reseeded.wireless) {
    reseeded.wireless->reseed(seed);
  } else {
    const auto other_gaps = std::make_shared<Workload>(*workload);
    other_gaps->traffic_seed = seed;
    reseeded.workload = other_gaps;
  }
  return reseeded;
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
