#include <gmock/gmock.h>

#include <algorithm>

#include "support/property.h"
#include "tps/neighbors/neighbor_keys.h"
#include "tps/neighbors/neighborhood_block.h"
#include "tps/neighbors/stored_search.h"
#include "tps/scenario/random_waypoint.h"
#include "tps/scenario/stored_trace.h"
#include "tps/scenario/track_builder.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

constexpr Ranges kRanges{{100}, {220}};
constexpr Time kEnd = 40s;

using Sets = std::pair<std::vector<NodeId>, std::vector<NodeId>>;

Sets sorted(const Audience& audience) {
  Sets sets{{audience.decoding.begin(), audience.decoding.end()},
            {audience.sensing.begin(), audience.sensing.end()}};
  std::ranges::sort(sets.first);
  std::ranges::sort(sets.second);
  return sets;
}

// Points of a 20 m lattice are often exactly 100 m or 220 m apart. Nodes rest there, walk, race,
// cross the world in an instant, jump and vanish.
Movement unruly_movement(RandomStream& random, int nodes, double offset) {
  const auto point = [&] {
    return Vector3{offset + 20.0 * random.below(30), 20.0 * random.below(20),
                   60.0 * (random.below(8) == 0 ? 1 : 0)};
  };
  constexpr std::array kSpeeds{0.0, 0.0, 1.0, 3.0, 20.0, 900.0, 1e9};
  std::vector<NamedTrack> tracks;
  for (int node = 0; node < nodes; ++node) {
    TrackBuilder track(Time{}, point());
    const double speed = kSpeeds.at(random.below(kSpeeds.size()));
    for (Time time = random.up_to(5s); time < kEnd; time += random.up_to(8s)) {
      const std::uint32_t choice = random.below(12);
      if (choice == 0) {
        track.jump(time, point());
      } else {
        track.head_for(time, point() + Vector3{0, choice == 1 ? 1e6 : 0}, {speed});
      }
    }
    tracks.push_back({std::to_string(node), std::move(track).finish()});
  }
  for (int node = 0; node < nodes; node += 5) {
    apply_switches(tracks[node].track, {{random.up_to(kEnd), false}, {random.up_to(kEnd), true}});
  }
  return Movement(std::move(tracks));
}

Movement in_short_spans(const Movement& movement) {
  const TraceRecipe recipe{[&](const Warn&, const SpanSink& sink) {
    cut_into_spans(movement.whole_tracks(), 1, sink);
    return TraceNotes();
  }};
  return trace_in_memory(recipe, {}).movement;
}

BlockSource blocks_of(const Movement& movement, const SearchTuning& tuning) {
  return {kEnd / (tuning.epoch * kEpochsPerBlock) + 1,
          [&movement, tuning](std::int64_t block) {
            return encode_neighborhood_block(movement, tuning, block);
          },
          [](const DamagedData& damage) { throw damage; }};
}

TEST(NeighborSearch, EveryMethodFindsWhatAllPairsFinds) {
  check_property(60, [] {
    RandomStream random = Dice::stream();
    const int nodes = Dice::integer(1, 90);
    const Movement whole = unruly_movement(random, nodes, Dice::chance(0.3) ? -9e8 : 0);
    const Movement movement = Dice::chance(0.5) ? in_short_spans(whole) : whole;
    const SearchTuning tuning{kRanges,
                              50ms * (1 << Dice::integer(0, 10)),
                              {Dice::real(1, 700)},
                              {Dice::real(0, 10)},
                              static_cast<VectorPath>(Dice::integer(0, 3))};
    Positions positions(movement);
    Positions reference_positions(whole);
    const auto reference = all_pairs_search(reference_positions, kRanges);
    const std::array others{all_pairs_search(positions, kRanges), grid_search(positions, tuning),
                            cached_search(positions, tuning), perfect_search(positions, tuning),
                            stored_search(positions, tuning, blocks_of(movement, tuning))};
    // A sender has bursts, as in an exchange of frames. Others begin at the edge of an epoch.
    NodeId sender{};
    for (Time now{}; now < kEnd;) {
      if (random.below(3) == 0) {
        now += random.up_to(5ms);
      } else {
        now += random.below(2) == 0 ? random.up_to(100ms) : 50ms - now % 50ms;
        sender = node_at(random.below(nodes));
      }
      if (now >= kEnd) {
        break;
      }
      const Sets expected = sorted(reference->audience(sender, now));
      if (!std::ranges::all_of(others, [&](auto& search) {
            return sorted(search->audience(sender, now)) == expected;
          })) {
        return false;
      }
    }
    return true;
  });
}

TEST(NeighborSearch, ANodeExactlyAtARangeIsWithinIt) {
  std::vector<NamedTrack> tracks;
  for (const Vector3 at :
       {Vector3{}, Vector3{60, 80}, Vector3{0, 100.000001}, Vector3{220}, Vector3{220.000001}}) {
    tracks.push_back({std::to_string(tracks.size()), {{Time{}, at}}});
  }
  const Movement movement(std::move(tracks));
  Positions positions(movement);
  for (const auto& search :
       {all_pairs_search(positions, kRanges), cached_search(positions, {kRanges, 1s, {50}})}) {
    EXPECT_EQ(sorted(search->audience(NodeId{0}, 1s)), Sets({NodeId{1}}, {NodeId{2}, NodeId{3}}));
  }
}

class StoredBlocks : public testing::Test {
 protected:
  Movement movement = RandomWaypoint{200, {1500}, {1500}, {1}, {2}}.generate(kEnd);
  SearchTuning tuning{kRanges, 1s, {220}, {2}};
  Positions positions{movement};
  BlockSource source = blocks_of(movement, tuning);
};

TEST_F(StoredBlocks, ASegmentReadsOnlyItsOwn) {
  std::vector<std::int64_t> read;
  source.read = [&](std::int64_t block) {
    read.push_back(block);
    return encode_neighborhood_block(movement, tuning, block);
  };
  const auto search = stored_search(positions, tuning, source);
  for (Time now = 17s; now < 30s; now += 100ms) {
    search->audience(NodeId{0}, now);
  }
  EXPECT_THAT(read, ElementsAre(2, 3));
}

TEST_F(StoredBlocks, ADamagedOneIsReportedAndTheAnswerComputed) {
  int reports = 0;
  source.read = [](std::int64_t) { return Bytes(100, 7); };
  source.on_damage = [&](const DamagedData&) { ++reports; };
  EXPECT_EQ(sorted(stored_search(positions, tuning, source)->audience(NodeId{5}, 3s)),
            sorted(all_pairs_search(positions, kRanges)->audience(NodeId{5}, 3s)));
  EXPECT_EQ(reports, 1);
}

TEST_F(StoredBlocks, AFewRacersDoNotShortenTheEpoch) {
  Parameters defaults;
  const NeighborKeys keys(defaults);
  const Movement racers = RandomWaypoint{10, {1500}, {1500}, {5000}, {5000}}.generate(kEnd);
  std::vector<NamedTrack> mixed = movement.whole_tracks();
  std::ranges::copy(racers.whole_tracks(), mixed.begin());
  const Time calm = keys.tuned_for(movement, kRanges, VectorPath::widest).epoch;
  EXPECT_GT(keys.tuned_for(Movement(mixed), kRanges, VectorPath::widest).epoch, calm * 9 / 10);
  EXPECT_LT(keys.tuned_for(racers, kRanges, VectorPath::widest).epoch, calm / 10);
}

}  // namespace
}  // namespace tps::test
