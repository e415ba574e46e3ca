#pragma once

#include "tps/neighbors/neighbor_keys.h"
#include "tps/run/plan.h"
#include "tps/scenario/text_file.h"
#include "tps/scenario/workload.h"
#include "tps/wireless/model.h"

namespace tps {

// A scenario file, checked and with its inputs loaded. Copies share the inputs.
struct Scenario {
  // `overrides` are "KEY=VALUE". Throws InputError.
  static Scenario load(const NamedFile& file, std::span<const std::string> overrides,
                       const Warn& warn, const ProtocolRegistry& protocols = built_in_protocols());

  // Equal for scenarios whose serial runs are equal, however they were written.
  Digest digest() const;
  // Of what else the result depends on.
  Digest plan_digest() const;
  Time duration() const { return workload->duration; }
  const Scenario& history_source() const { return history_from ? *history_from : *this; }
  // Whether the history is a detailed run of exactly this scenario.
  bool history_is_this_very_run() const;
  // Whether the history differs from this scenario in more than its protocol seed.
  bool history_has_other_inputs() const;
  // Up to when it does not.
  Time history_fits_until() const;

  // The serial run with the detailed link.
  Scenario ground_truth() const;
  Scenario with_protocol_seed(Seed seed) const;

  std::shared_ptr<const Workload> workload;
  Digest movement_digest;
  WirelessModel model;
  NeighborKeys neighbors;
  VectorPath vector_path;
  Plan plan;
  std::shared_ptr<const Scenario> history_from;
  std::vector<Declaration> resolved;  // every parameter, with its value
};

// Every parameter, with those of one [[flow]].
std::vector<Declaration> all_parameters();

}  // namespace tps
