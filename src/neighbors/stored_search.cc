#include "tps/neighbors/stored_search.h"

#include "tps/neighbors/neighborhood_block.h"

namespace tps {
namespace {

class StoredSearch final : public NeighborSearch {
 public:
  StoredSearch(Positions& positions, const SearchTuning& tuning, BlockSource source)
      : positions_(positions),
        tuning_(tuning),
        source_(std::move(source)),
        builder_(positions.movement().node_count()),
        table_(positions.movement().node_count()),
        test_(positions, tuning.ranges) {}

  Audience audience(NodeId sender, Time now) override {
    if (now >= epoch_end_) {
      enter_epoch(now / tuning_.epoch);
    }
    if (fallback_) {
      return fallback_->audience(sender, now);
    }
    if (!table_.contains(sender)) {
      table_.add(sender, reader_->read(sender, builder_));
    }
    return table_.audience(sender, now, test_);
  }

  void expect(NodeId sender) const override { table_.prefetch(sender); }

 private:
  void enter_epoch(std::int64_t epoch) {
    const std::int64_t block = epoch / kEpochsPerBlock;
    if (block >= source_.block_count) {
      return fall_back();
    }
    try {
      if (block != block_) {
        reader_.emplace(source_.read(block), positions_.movement().node_count());
        block_ = block;
      }
      reader_->seek(epoch % kEpochsPerBlock);
    } catch (const DamagedData& damage) {
      source_.on_damage(damage);
      return fall_back();
    }
    table_.clear();
    epoch_end_ = tuning_.epoch_number(epoch).end;
  }

  void fall_back() {
    fallback_ = cached_search(positions_, tuning_);
    epoch_end_ = kNever;
  }

  Positions& positions_;
  SearchTuning tuning_;
  BlockSource source_;
  std::int64_t block_ = -1;
  Time epoch_end_{};
  std::optional<NeighborhoodBlockReader> reader_;
  NeighborhoodBuilder builder_;
  NeighborhoodTable table_;
  AudienceTest test_;
  std::unique_ptr<NeighborSearch> fallback_;
};

}  // namespace

std::unique_ptr<NeighborSearch> stored_search(Positions& positions, const SearchTuning& tuning,
                                              BlockSource source) {
  return std::make_unique<StoredSearch>(positions, tuning, std::move(source));
}

}  // namespace tps
