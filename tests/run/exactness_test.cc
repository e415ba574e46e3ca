#include "support/scenarios.h"
#include "tps/run/generate.h"

namespace tps::test {
namespace {

using testing::ElementsAre;

class Exactness : public testing::TestWithParam<const char*> {
 protected:
  static Scenario scenario(Overrides overrides = {}) {
    overrides.push_back(std::string("routing.protocol=") + GetParam());
    return small_scenario(overrides);
  }

  Tally serial = run_of(scenario()).tally;
  Scratch folder;
  Warnings warnings;
  StageStore store{folder.path(), StageStore::OnWriteFailure::fail, warnings.sink};
};

INSTANTIATE_TEST_SUITE_P(Protocols, Exactness, testing::Values("dsdv", "aodv"),
                         [](const auto& protocol) { return protocol.param; });

TEST_P(Exactness, EveryNeighbourMethodAndVectorPathGivesTheSerialTally) {
  ASSERT_GT(serial.delivered, 200U);
  for (const std::string_view method : kSearchMethodNames) {
    for (const char* tuning : {"engine.vectors=false", "neighbors.epoch=17", "neighbors.cell=31"}) {
      EXPECT_EQ(run_of(scenario({"neighbors.method=" + std::string(method), tuning})).tally, serial)
          << method << " with " << tuning;
    }
  }
}

TEST_P(Exactness, AColdAWarmAndADamagedStoreGiveTheSerialTally) {
  const Scenario stored = scenario({"neighbors.method=stored"});
  EXPECT_EQ(run_of(stored, store).tally, serial);
  EXPECT_EQ(run_of(stored, store).tally, serial);
  EXPECT_THAT(warnings.lines, testing::IsEmpty());
  std::filesystem::remove_all(folder.path() / "checkpoints");
  damage_tables(folder.path());
  EXPECT_EQ(run_of(stored, store).tally, serial);
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("neighborhoods is damaged")));
}

TEST_P(Exactness, APlanGivesOneTallyOnAnyThreadsAndFromAnyStore) {
  const Scenario plan = scenario({"parallel.segments=20"});
  const RunResult alone = run_of(plan);
  EXPECT_FALSE(alone.exact);
  EXPECT_EQ(alone.tally.sent, serial.sent);
  EXPECT_EQ(run_of(plan, store, 2).tally, alone.tally);

  const RunResult warm = run_of(plan, store, 3);
  EXPECT_EQ(warm.tally, alone.tally);
  EXPECT_EQ(warm.cost.history + warm.cost.estimate, Cost{});
  EXPECT_EQ(warm.estimate->intervals.at("loss_ratio").low,
            alone.estimate->intervals.at("loss_ratio").low);

  damage_tables(folder.path() / "history");
  const RunResult mended = run_of(plan, store);
  EXPECT_EQ(mended.tally, alone.tally);
  EXPECT_GT(mended.cost.history, Cost{});
}

TEST_P(Exactness, ADetailedHistoryOrAWholeWarmUpIsExactAtOnce) {
  for (const Overrides& plan :
       {Overrides{"parallel.segments=7", "parallel.history=detailed"},
        Overrides{"parallel.segments=7", "parallel.history=detailed", "parallel.warmup=2"},
        Overrides{"parallel.segments=3", "parallel.history=none", "parallel.warmup=60"}}) {
    const RunResult result = run_of(scenario(plan));
    EXPECT_TRUE(result.exact);
    EXPECT_EQ(result.tally, serial);
    EXPECT_FALSE(result.estimate);
  }
}

TEST_P(Exactness, IteratingToTheEndGivesTheSerialTallyFromEveryKindOfHistory) {
  const std::string other =
      "parallel.history_from=" +
      folder
          .write("other.toml", std::string(kSmallScenario) + "seed = 9\n[routing]\nprotocol = '" +
                                   GetParam() + "'")
          .path.string();
  for (Overrides plan : std::vector<Overrides>{
           {"parallel.history=none", "parallel.warmup=0"},
           {"parallel.history=none", "parallel.warmup=3", "parallel.cuts=work"},
           {"parallel.history=thinned", "parallel.warmup=0", "parallel.history_length=4"},
           {"parallel.history=thinned", "parallel.warmup=2", "parallel.thinning=rising"},
           {"parallel.history=thinned", "parallel.warmup=2", "parallel.thinning=idle-rising",
            "parallel.history_length=3"},
           {"parallel.history=abstract"},
           {"parallel.history=abstract", "parallel.window=4"},
           {"parallel.history=detailed", "parallel.window=4"},
           {"parallel.history=abstract", other},
           {"parallel.history=detailed", other}}) {
    SCOPED_TRACE(testing::PrintToString(plan));
    plan.insert(plan.end(), {"parallel.segments=6", "parallel.iterations=6"});
    const RunResult result = run_of(scenario(plan), {}, 2);
    EXPECT_TRUE(result.exact);
    EXPECT_EQ(result.tally, serial);
    EXPECT_GT(result.rounds.size(), 3U);
  }
}

TEST_P(Exactness, AfterRoundKTheFirstKSegmentsAreExactAndAreNotRunAgain) {
  const auto after = [](int rounds) {
    return run_of(
        scenario({"parallel.segments=5", "parallel.iterations=" + std::to_string(rounds)}));
  };
  const RunResult last = after(5);
  for (int rounds = 1; rounds < 5; ++rounds) {
    const RunResult result = after(rounds);
    EXPECT_FALSE(result.exact);
    for (int segment = 0; segment < 5; ++segment) {
      EXPECT_EQ(result.segments[segment].exact, segment < rounds);
      EXPECT_EQ(result.segments[segment].fingerprint == last.segments[segment].fingerprint,
                segment < rounds);
    }
  }
  // The last round has one segment left of five.
  EXPECT_LT(last.cost.events_executed - after(4).cost.events_executed,
            after(1).cost.events_executed / 3);
}

TEST_P(Exactness, StoredNeighbourhoodsServeOtherTrafficButNotOtherRanges) {
  Team team(2);
  const auto found = [&](const Overrides& overrides) {
    return generate(scenario(overrides), {team, store}).neighborhoods.value().found;
  };
  EXPECT_FALSE(found({}));
  EXPECT_TRUE(found({"traffic.seed=4", "protocol_seed=5", "link.queue=9", "neighbors.cell=10"}));
  EXPECT_FALSE(found({"radio.range=249"}));
  EXPECT_FALSE(found({"mobility.seed=2"}));
}

}  // namespace
}  // namespace tps::test
