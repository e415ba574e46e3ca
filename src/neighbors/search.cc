#include "tps/neighbors/search.h"

#include "tps/neighbors/epoch_survey.h"

namespace tps {
namespace {

class AllPairsSearch final : public NeighborSearch {
 public:
  AllPairsSearch(Positions& positions, Ranges ranges) : test_(positions, ranges) {
    for (std::uint32_t node = 0; node < positions.movement().node_count(); ++node) {
      everyone_.push_back(node_at(node));
    }
  }

  Audience audience(NodeId sender, Time now) override {
    return test_.apply({everyone_, 0, static_cast<std::uint32_t>(everyone_.size())}, sender, now);
  }

 private:
  AudienceTest test_;
  std::vector<NodeId> everyone_;
};

class GridSearch final : public NeighborSearch {
 public:
  GridSearch(Positions& positions, const SearchTuning& tuning)
      : positions_(positions),
        survey_(positions.movement(), tuning),
        test_(positions, tuning.ranges) {}

  Audience audience(NodeId sender, Time now) override {
    survey_.cover(now);
    return test_.apply(survey_.neighborhood_at(sender, positions_.of(sender, now)), sender, now);
  }

 private:
  Positions& positions_;
  EpochSurvey survey_;
  AudienceTest test_;
};

enum class Filling { on_demand, all_at_once };

class TableSearch final : public NeighborSearch {
 public:
  TableSearch(Positions& positions, const SearchTuning& tuning, Filling filling)
      : nodes_filled_at_once_(filling == Filling::on_demand ? 0
                                                            : positions.movement().node_count()),
        survey_(positions.movement(), tuning),
        table_(positions.movement().node_count()),
        test_(positions, tuning.ranges) {}

  Audience audience(NodeId sender, Time now) override {
    if (survey_.cover(now)) {
      table_.clear();
      for (std::uint32_t node = 0; node < nodes_filled_at_once_; ++node) {
        fill(node_at(node));
      }
    }
    if (!table_.contains(sender)) {
      fill(sender);
    }
    return table_.audience(sender, now, test_);
  }

  void expect(NodeId sender) const override { table_.prefetch(sender); }

 private:
  void fill(NodeId node) { table_.add(node, survey_.neighborhood_of(node)); }

  std::uint32_t nodes_filled_at_once_;
  EpochSurvey survey_;
  NeighborhoodTable table_;
  AudienceTest test_;
};

}  // namespace

std::unique_ptr<NeighborSearch> all_pairs_search(Positions& positions, Ranges ranges) {
  return std::make_unique<AllPairsSearch>(positions, ranges);
}

std::unique_ptr<NeighborSearch> grid_search(Positions& positions, const SearchTuning& tuning) {
  return std::make_unique<GridSearch>(positions, tuning);
}

std::unique_ptr<NeighborSearch> cached_search(Positions& positions, const SearchTuning& tuning) {
  return std::make_unique<TableSearch>(positions, tuning, Filling::on_demand);
}

std::unique_ptr<NeighborSearch> perfect_search(Positions& positions, const SearchTuning& tuning) {
  return std::make_unique<TableSearch>(positions, tuning, Filling::all_at_once);
}

}  // namespace tps
