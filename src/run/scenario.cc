#include "tps/run/scenario.h"

#include <algorithm>

#include "tps/wired/model.h"

namespace tps {
namespace {

Digest digest_without_flows(const Scenario& scenario) {
  Digest digest = scenario.settings_digest().add(scenario.layout_digest);
  for (const auto& [id, value] : scenario.limits()) {
    digest.add(id).add(value);
  }
  return digest;
}

}  // namespace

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

}  // namespace tps
