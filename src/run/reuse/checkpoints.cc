#include "tps/run/reuse/checkpoints.h"

#include <fmt/format.h>
#include <algorithm>
#include <tuple>

namespace tps {
namespace {

constexpr const char* kStage = "checkpoints";
constexpr std::size_t kMostOtherRuns = 64;

std::string outcome_name(std::size_t number) {
  return fmt::format("outcome/{}", number);
}
std::string state_name(std::size_t number) {
  return fmt::format("state/{}", number);
}

Shelf shelf_at(const std::string& address, const StageStore& store) {
  const std::size_t half = address.size() / 2;
  return {store, kStage, address.substr(0, half), address.substr(half)};
}

bool completes(const Milestone& milestone, const Checkpoints::Wanted& wanted) {
  const bool at_end = milestone.ending != SegmentEnding::none || milestone.time == wanted.end;
  return milestone.ending == wanted.ending && at_end && (milestone.has_state || !wanted.end_state);
}

bool leads_on(const Milestone& milestone, const Checkpoints::Wanted& wanted) {
  return milestone.ending == SegmentEnding::none && milestone.has_state &&
         milestone.time <= wanted.end;
}

// Of two that get equally far, the one that parts later is the more similar.
auto merit_of(const Checkpoints::Found& found) {
  const std::optional<Change>& change = found.reuse.ended_by;
  return std::tuple(found.complete, found.milestone ? found.milestone->time : Time::min(),
                    change ? change->time : kNever);
}

}  // namespace

Checkpoints::Checkpoints(const Scenario& scenario, const RunContext& context)
    : scenario_(scenario), store_(context.store), enabled_(context.reuses()) {
  if (!enabled_) {
    return;
  }
  own_ = {scenario.name, RunInputs::of(scenario)};
  shelf_.emplace(shelf_at(address_of(scenario), store_));
  for (const EntryKey& key : shelf_->candidates(kMostOtherRuns)) {
    store_.read_manifest(key, [&](const Bytes& bytes) {
      Manifest manifest = decode_manifest(bytes);
      if (own_.inputs.interval % manifest.inputs.interval == Time{}) {
        stored_.push_back({key, std::move(manifest)});
      }
    });
  }
}

Checkpoints::Choice Checkpoints::best_in(Stored& stored, const Wanted& wanted) const {
  const Manifest& manifest = stored.manifest;
  const Differences differences(own_.inputs, manifest.inputs,
                                stored.manifest.demands[wanted.origin]);
  Choice best{&stored};
  Time stored_until{};
  for (std::size_t number = 0; number < manifest.milestones.size(); ++number) {
    const Milestone& milestone = manifest.milestones[number];
    if (milestone.origin != wanted.origin) {
      continue;
    }
    stored_until = std::max(stored_until, milestone.time);
    const Found found{milestone, completes(milestone, wanted)};
    if (differences.allow(milestone.time, milestone.flows_until) &&
        (found.complete || leads_on(milestone, wanted)) && merit_of(found) > merit_of(best.found)) {
      best = {&stored, number, found};
    }
  }
  Found& found = best.found;
  found.reuse.source = manifest.run_name;
  const Time reach = wanted.ending == SegmentEnding::none ? wanted.end : scenario_.duration();
  if (!found.complete && differences.first_time() < std::min(reach, stored_until)) {
    found.reuse.ended_by = differences.first(scenario_);
  }
  return best;
}

Checkpoints::Choice Checkpoints::choose(const Wanted& wanted) {
  Choice best;
  for (Stored& stored : stored_) {
    if (std::ranges::count(stored.manifest.milestones, wanted.origin, &Milestone::origin) == 0) {
      continue;
    }
    Choice choice = best_in(stored, wanted);
    if (best.stored == nullptr || merit_of(choice.found) > merit_of(best.found)) {
      best = std::move(choice);
    }
  }
  return best;
}

Checkpoints::Found Checkpoints::peek(const Wanted& wanted) {
  const std::lock_guard lock(mutex_);
  return choose(wanted).found;
}

Checkpoints::Found Checkpoints::find(const Wanted& wanted) {
  const std::lock_guard lock(mutex_);
  for (;;) {
    Choice choice = choose(wanted);
    if (!choice.found.milestone || load(choice, wanted)) {
      return std::move(choice.found);
    }
    choice.stored->manifest.milestones.clear();
  }
}

// Returns false if the entry is gone or damaged.
bool Checkpoints::load(Choice& choice, const Wanted& wanted) {
  Stored& stored = *choice.stored;
  Found& found = choice.found;
  if (!stored.entry && !store_.read(stored.key, [&](std::shared_ptr<const Entry> entry) {
        stored.entry = std::move(entry);
      })) {
    return false;
  }
  try {
    found.outcome = decode_outcome(unpack(stored.entry->get(outcome_name(choice.number))));
    if (!found.complete || wanted.end_state) {
      found.state = stored.entry->get(state_name(choice.number));
    }
  } catch (const DamagedData& damage) {
    store_.report_damage(stored.key, damage);
    return false;
  }
  found.demands = stored.manifest.demands[wanted.origin];
  found.reuse.events = found.outcome.events;
  found.reuse.until = std::min(found.milestone.value().time, wanted.end);
  return true;
}

void Checkpoints::add(Milestone milestone, const Outcome& outcome, Packed state,
                      std::span<const Demand> demands) {
  if (!enabled_) {
    return;
  }
  Packed packed_outcome = pack(encode(outcome));
  milestone.has_state = !state.frame.empty();

  const std::lock_guard lock(mutex_);
  const std::size_t number = own_.milestones.size();
  own_.milestones.push_back(milestone);
  own_.demands[milestone.origin].assign(demands.begin(), demands.end());
  if (scenario_.plan.segments == 1 && milestone.time == scenario_.duration()) {
    own_.serial_result = number;
  }
  shelf_->put(outcome_name(number), std::move(packed_outcome));
  if (milestone.has_state) {
    shelf_->put(state_name(number), std::move(state));
  }
  if (shelf_->should_seal()) {
    seal_while_locked();
  }
}

void Checkpoints::seal() {
  const std::lock_guard lock(mutex_);
  seal_while_locked();
}

void Checkpoints::seal_while_locked() {
  if (!own_.milestones.empty()) {
    shelf_->seal(own_.run_name, encode(own_));
    own_ = {std::move(own_.run_name), std::move(own_.inputs)};
  }
}

std::string Checkpoints::address_of(const Scenario& serial) {
  return StageStore::family(family_of(serial)) + serial.digest().hex();
}

std::optional<Outcome> Checkpoints::serial_result(const std::string& address,
                                                  const StageStore& store) {
  std::optional<Outcome> outcome;
  for (const EntryKey& key : shelf_at(address, store).candidates(0)) {
    std::optional<std::size_t> number;
    store.read_manifest(key,
                        [&](const Bytes& bytes) { number = decode_manifest(bytes).serial_result; });
    if (number && store.read(key, [&](const std::shared_ptr<const Entry>& entry) {
          outcome = decode_outcome(unpack(entry->get(outcome_name(*number))));
        })) {
      break;
    }
  }
  return outcome;
}

}  // namespace tps
