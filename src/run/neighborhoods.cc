#include "tps/run/neighborhoods.h"

#include <fmt/core.h>

#include <mutex>

#include "tps/neighbors/neighborhood_block.h"
#include "tps/neighbors/stored_search.h"

namespace tps {
namespace {

std::string value_name(std::int64_t block) {
  return fmt::format("block/{:09}", block);
}

// One scenario's stored neighbourhoods, whether or not they exist yet.
class NeighborhoodStage {
 public:
  explicit NeighborhoodStage(const Scenario& scenario)
      : name_(scenario.name),
        workload_(scenario.workload),
        tuning_(scenario.neighbors.value().tuned_for(
            workload_->movement, scenario.wireless.value().radio.ranges, scenario.vector_path)),
        block_count_((scenario.duration() - Time(1)) / (tuning_.epoch * kEpochsPerBlock) + 1),
        key_(StageStore::key("neighborhoods", Digest(scenario.layout_digest)
                                                  .add(tuning_.ranges.decode.value)
                                                  .add(tuning_.ranges.sense.value)
                                                  .add(tuning_.epoch)
                                                  .add(block_count_))) {}

  const SearchTuning& tuning() const { return tuning_; }
  const EntryKey& key() const { return key_; }
  std::int64_t block_count() const { return block_count_; }
  NeighborChoice choice(SearchMethod method) const { return {method, tuning_.epoch, tuning_.cell}; }

  bool is_stored(const RunContext& context) const {
    return context.team.ask_leader([&] { return context.store.contains(key_); });
  }

  std::vector<Packed> generate(const RunContext& context) const {
    const Time block_length = tuning_.epoch * kEpochsPerBlock;
    ProgressMeter meter(context, "neighbourhoods", to_seconds(block_length * block_count_));
    const auto make_block = [&](std::size_t block) {
      const Bytes plain =
          encode_neighborhood_block(workload_->movement, tuning_, static_cast<std::int64_t>(block));
      meter.advance(block_length);
      return Team::Parts{pack(plain).frame};
    };
    std::vector<Packed> blocks;
    for (Team::Parts& parts : context.team.map(block_count_, make_block)) {
      blocks.push_back({std::move(parts.front())});
    }
    context.team.tell_leader([&] {
      context.store.write(key_, name_, [&](EntryBuilder& entry) {
        for (std::size_t block = 0; block < blocks.size(); ++block) {
          entry.put(value_name(static_cast<std::int64_t>(block)), blocks[block]);
        }
      });
    });
    return blocks;
  }

  // A rank that cannot see the entry gets a source without blocks, and computes.
  BlockSource open(const StageStore& store) const {
    BlockSource source;
    store.read(key_, [&](const std::shared_ptr<const Entry>& entry) {
      source = {
          block_count_,
          [entry](std::int64_t block) { return unpack(entry->get(value_name(block))); },
          [&store, key = key_, once = std::make_shared<std::once_flag>()](const auto& damage) {
            std::call_once(*once, [&] { store.report_damage(key, damage); });
          }};
    });
    return source;
  }

 private:
  std::string name_;
  std::shared_ptr<const Workload> workload_;
  SearchTuning tuning_;
  std::int64_t block_count_;
  EntryKey key_;
};

BlockSource source_in_memory(std::vector<Packed> blocks) {
  const auto shared = std::make_shared<const std::vector<Packed>>(std::move(blocks));
  return {std::ssize(*shared), [shared](std::int64_t block) { return unpack(shared->at(block)); },
          [](const DamagedData& damage) { throw damage; }};
}

BlockSource open_or_generate(const NeighborhoodStage& stage, const RunContext& context) {
  return stage.is_stored(context) ? stage.open(context.store)
                                  : source_in_memory(stage.generate(context));
}

// Reading beats computing only in large networks, and by too little to pay for generating.
SearchMethod best_method(const Scenario& scenario, const NeighborhoodStage& stage,
                         const RunContext& context) {
  constexpr std::uint32_t kFewestNodesForStored = 1000;
  const bool large = scenario.workload->movement.node_count() >= kFewestNodesForStored;
  return large && stage.is_stored(context) ? SearchMethod::stored : SearchMethod::cached;
}

SearchFactory factory_for(SearchMethod method, const NeighborhoodStage& stage,
                          const RunContext& context) {
  const SearchTuning tuning = stage.tuning();
  switch (method) {
    case SearchMethod::all_pairs:
      return [=](Positions& positions) { return all_pairs_search(positions, tuning.ranges); };
    case SearchMethod::grid:
      return [=](Positions& positions) { return grid_search(positions, tuning); };
    case SearchMethod::perfect:
      return [=](Positions& positions) { return perfect_search(positions, tuning); };
    case SearchMethod::stored:
      return [=, source = open_or_generate(stage, context)](Positions& positions) {
        return stored_search(positions, tuning, source);
      };
    default:
      return [=](Positions& positions) { return cached_search(positions, tuning); };
  }
}

}  // namespace

StoredNeighborhoods store_neighborhoods(const Scenario& scenario, const RunContext& context) {
  const NeighborhoodStage stage(scenario);
  // Reads every block, so that a damaged entry is rebuilt here and not found by a run.
  const auto size_if_sound = [&] {
    return context.team.ask_leader([&] {
      std::uintmax_t size = 0;
      context.store.read(stage.key(), [&](const std::shared_ptr<const Entry>& entry) {
        for (std::int64_t block = 0; block < stage.block_count(); ++block) {
          entry->get(value_name(block));
        }
        size = entry->size_on_disk();
      });
      return size;
    });
  };
  const std::uintmax_t size_before = size_if_sound();
  if (size_before == 0) {
    stage.generate(context);
  }
  return {stage.choice(SearchMethod::stored), size_before > 0,
          stage.block_count() * kEpochsPerBlock, size_before > 0 ? size_before : size_if_sound()};
}

Neighborhoods prepare_neighborhoods(const Scenario& scenario, const RunContext& context) {
  if (!scenario.neighbors) {
    return {};
  }
  const NeighborhoodStage stage(scenario);
  const SearchMethod wanted = scenario.neighbors->method;
  const SearchMethod method =
      wanted == SearchMethod::automatic ? best_method(scenario, stage, context) : wanted;
  return {stage.choice(method), factory_for(method, stage, context)};
}

}  // namespace tps
