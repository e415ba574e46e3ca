#pragma once

#include "tps/kernel/controller.h"
#include "tps/neighbors/neighbor_keys.h"
#include "tps/run/input_facts.h"
#include "tps/run/plan.h"
#include "tps/scenario/text_file.h"
#include "tps/scenario/workload.h"
#include "tps/wireless/model.h"

namespace tps {

namespace wired {
class Model;
}

// A scenario file, checked and with its inputs loaded. Copies share the inputs.
struct Scenario {
  // `overrides` are "KEY=VALUE". Large traces are parsed once, and kept in the store. Throws
  // InputError.
  static Scenario load(const NamedFile& file, std::span<const std::string> overrides,
                       const Warn& warn, const StageStore& store = {},
                       const ProtocolRegistry& protocols = built_in_protocols());

  // Equal for scenarios whose serial runs are equal, however they were written.
  Digest digest() const;
  // Of what matters from time zero: all but the duration, the limits, the movement and the flows.
  Digest settings_digest() const;
  // The parameters that have witnesses, with their values.
  std::map<ComponentId, std::uint32_t> limits() const;
  // Of what else the result depends on.
  Digest plan_digest() const;
  Time duration() const { return workload->duration; }
  // The routing protocol, or "wired".
  std::string kind() const { return wireless ? wireless->protocol_name : "wired"; }
  // How long a network that starts empty takes to behave like one that has always run.
  Time memory() const;
  const Scenario& history_source() const { return history_from ? *history_from : *this; }
  // Whether the history is a detailed run of exactly this scenario.
  bool history_is_this_very_run() const;
  // Whether the history differs from this scenario in more than its protocol seed.
  bool history_has_other_inputs() const;
  // Up to when it does not.
  Time history_fits_until() const;
  // Whether only overlaps at the seams can show how well the start states fit.
  bool is_judged_by_seams() const { return wired || history_has_other_inputs(); }

  // The serial run without stand-ins.
  Scenario ground_truth() const;
  // The seed of what is left to chance once nodes and flows are fixed: the protocol's, or for a
  // wired network that of the gaps between packets.
  Seed chance_seed() const { return wireless ? wireless->protocol_seed : workload->traffic_seed; }
  Scenario with_chance_seed(Seed seed) const;

  std::string name;  // the file and its overrides, for people
  std::shared_ptr<const Workload> workload;
  Digest layout_digest;  // of the movement, or of a wired network's structure
  // One of these two.
  std::optional<WirelessModel> wireless;
  std::shared_ptr<const wired::Model> wired;
  SubstitutionRules substitutions;
  std::optional<NeighborKeys> neighbors;  // of a wireless network
  VectorPath vector_path;
  Plan plan;
  std::shared_ptr<const Scenario> history_from;
  std::vector<Declaration> resolved;  // every parameter, with its value
  std::optional<InputFacts> inputs;   // of a wireless network
};

// Every parameter, with those of one of each table that can be repeated.
std::vector<Declaration> all_parameters();

}  // namespace tps
