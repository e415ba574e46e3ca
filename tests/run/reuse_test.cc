#include <fmt/format.h>

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/property.h"
#include "support/scenarios.h"
#include "tps/run/reuse/check.h"

namespace tps::test {
namespace {

// Takes every checkpoint that it may, whatever the machine's speed.
constexpr Cost kAnyCost{1e6};

class Lab {
 public:
  RunResult run(const Scenario& scenario, std::optional<double> events_per_block = {}) const {
    Team team(2);
    return run_scenario(scenario, {team, store, {}, {true, kAnyCost, events_per_block}});
  }

  // Whether the run with the store is that without, in every count.
  bool reuses_rightly(const Scenario& scenario, std::optional<double> events_per_block = {}) {
    last = run(scenario, events_per_block);
    const RunResult plain = run_of(scenario);
    return last.tally == plain.tally && last.breakdown == plain.breakdown &&
           last.exact == plain.exact && warnings.lines.empty();
  }

  double share_reused() const {
    return static_cast<double>(last.reuse.events) /
           static_cast<double>(last.reuse.events + last.cost.events_executed);
  }

  Scratch folder;
  Warnings warnings;
  StageStore store{folder.path(), StageStore::OnWriteFailure::fail, warnings.sink};
  RunResult last;
};

template <class Item>
Item one_of(const std::vector<Item>& items) {
  return items[Dice::integer(0, static_cast<int>(items.size()) - 1)];
}

// Any number that the model declares, scaled a little. So a new parameter is tried too.
std::string change_of_any_number(const Scenario& scenario) {
  std::vector<std::string> changes;
  for (const Declaration& declared : scenario.resolved) {
    const bool of_the_model = scenario.wireless->values.contains(declared.key);
    if (const auto* real = of_the_model ? std::get_if<double>(&*declared.value) : nullptr) {
      changes.push_back(fmt::format("{}={}", declared.key, *real * 0.97));
    }
    if (const auto* whole = of_the_model ? std::get_if<std::int64_t>(&*declared.value) : nullptr) {
      changes.push_back(fmt::format("{}={}", declared.key, *whole + 1));
    }
  }
  return one_of(changes);
}

std::string wireless_change(const Scenario& scenario) {
  return one_of<std::string>({
      change_of_any_number(scenario),
      fmt::format("duration={}", Dice::integer(8, 40)),
      fmt::format("link.queue={}", Dice::integer(2, 12)),
      fmt::format("link.queue={}", Dice::integer(40, 90)),
      fmt::format("aodv.buffer_packets={}", Dice::integer(1, 70)),
      fmt::format("dsdv.waiting_packets={}", Dice::integer(0, 9)),
      fmt::format("flow.0.start={}", Dice::real(0, 20)),
      fmt::format("flow.0.stop={}", Dice::real(20, 40)),
      fmt::format("flow.0.rate={}", Dice::integer(1, 60)),
      fmt::format("substitute.0.start={}", Dice::integer(5, 50)),
      fmt::format("parallel.segments={}", Dice::integer(1, 4)),
      fmt::format("parallel.iterations={}", Dice::integer(1, 3)),
      fmt::format("{}.seed=2", one_of<std::string>({"traffic", "mobility"})),
  });
}

TEST(Reuse, AChainOfWirelessChangesGivesTheResultsWithoutAStore) {
  int partly_reused = 0;
  check_property(25, [&] {
    Lab lab;
    const std::string toml = std::string(kSmallScenario) + "[[flow]]\nfrom = 1\nto = 7\nstart = 15";
    Overrides overrides{"duration=20", fmt::format("seed={}", Dice::integer(1, 999)),
                        fmt::format("mobility.nodes={}", Dice::integer(8, 20)),
                        Dice::chance(0.5) ? "routing.protocol=aodv" : "routing.protocol=dsdv"};
    for (int link = 0; link < 7; ++link) {
      const Scenario scenario = scenario_of(toml, overrides);
      if (!lab.reuses_rightly(scenario)) {
        ADD_FAILURE() << testing::PrintToString(overrides);
        return false;
      }
      partly_reused += lab.share_reused() > 0 && lab.share_reused() < 1 ? 1 : 0;
      overrides.push_back(wireless_change(scenario));
    }
    return true;
  });
  EXPECT_GT(partly_reused, 15);
}

constexpr const char* kTree = R"(duration = 2
[network.parts]
source = { type = "host", count = 8 }
a = { type = "multiplexer", count = 4, queue = 8 }
b = { type = "router", count = 2, queue = 8 }
c = { type = "router", queue = 8 }
sink = { type = "host", count = 2 }
[network.links]
in = { from = "source.*", to = "a.*", rate = 4e6, delay = 0 }
ab = { from = "a.*", to = "b.*", rate = 1.1e6, delay = 1e-4 }
bc = { from = "b.*", to = "c", rate = 2.1e6, delay = 0.02 }
out = { from = "c", to = "sink.*", rate = 4e6, delay = 0 }
[[flow]]
from = "source.*"
to = "sink.0"
model = "on-off"
rate = 1000
bytes = 100
[[flow]]
from = "source.3"
to = "sink.1"
model = "poisson"
start = 1
rate = 50
)";

std::string wired_change() {
  const std::string part = one_of<std::string>({"a.0", "a.3", "a.*", "b.1", "c", "source.3"});
  const std::string link = one_of<std::string>({"in.2", "ab.1", "bc.0", "out.0", "out.1"});
  return one_of<std::string>({
      fmt::format("part.{}.queue={}", part, Dice::integer(0, 12)),
      fmt::format("part.{}.queue={}", part, Dice::integer(5, 99)),
      fmt::format("part.{}.rate={}", link, Dice::integer(800'000, 5'000'000)),
      fmt::format("part.{}.delay={}", link, Dice::real(0, 0.3)),
      fmt::format("duration={}", Dice::real(0.5, 4)),
      fmt::format("flow.1.start={}", Dice::real(0, 2)),
      fmt::format("flow.1.stop={}", Dice::real(2, 4)),
      fmt::format("flow.1.bytes={}", Dice::integer(40, 1500)),
      fmt::format("flow.1.from=source.{}", Dice::integer(0, 7)),
      fmt::format("flow.{}.model={}", Dice::integer(0, 1), one_of<std::string>({"cbr", "poisson"})),
      fmt::format("network.parts.source.count={}", 4 * Dice::integer(2, 3)),
      fmt::format("parallel.segments={}", Dice::chance(0.7) ? 1 : 3),
      fmt::format("seed={}", Dice::integer(1, 2)),
  });
}

TEST(Reuse, AChainOfWiredChangesGivesTheResultsWithoutAStore) {
  int partly_reused = 0;
  check_property(30, [&] {
    Lab lab;
    const double events_per_block = one_of<double>({30, 400, 5000});
    Overrides overrides{fmt::format("flow.0.rate={}", Dice::integer(300, 1500))};
    for (int link = 0; link < 7; ++link) {
      if (!lab.reuses_rightly(scenario_of(kTree, overrides), events_per_block)) {
        ADD_FAILURE() << testing::PrintToString(overrides) << " in blocks of " << events_per_block;
        return false;
      }
      partly_reused += lab.share_reused() > 0 && lab.share_reused() < 1 ? 1 : 0;
      overrides.push_back(wired_change());
    }
    return true;
  });
  EXPECT_GT(partly_reused, 50);
}

class ReuseOfASerialRun : public testing::Test, protected Lab {
 protected:
  ReuseOfASerialRun() { run(small_scenario()); }
};

TEST_F(ReuseOfASerialRun, TheSameRunOrALimitNeverReachedNeedsNoEvent) {
  for (const Overrides& same : {Overrides{}, {"link.queue=500"}, {"neighbors.method=grid"}}) {
    EXPECT_TRUE(reuses_rightly(small_scenario(same)));
    EXPECT_EQ(last.cost.events_executed, 0U);
  }
}

TEST_F(ReuseOfASerialRun, ALimitThatIsReachedEndsItAndIsNamed) {
  EXPECT_TRUE(reuses_rightly(small_scenario({"link.queue=3"})));
  EXPECT_EQ(last.reuse.ended_by.value().what, "link.queue");
  EXPECT_THAT(last.reuse.ended_by->where, mentions("at node"));
}

TEST_F(ReuseOfASerialRun, AParameterWithoutAWitnessMattersFromTheStart) {
  EXPECT_TRUE(reuses_rightly(small_scenario({"mac.long_retry_limit=5"})));
  EXPECT_EQ(last.reuse.events, 0U);
}

TEST_F(ReuseOfASerialRun, ALongerRunGoesOnFromItsEnd) {
  EXPECT_TRUE(reuses_rightly(small_scenario({"duration=90"})));
  EXPECT_EQ(last.segments.front().reused_until, from_seconds(60));
}

TEST_F(ReuseOfASerialRun, ALateFlowLeavesOnlyTheRestToSimulate) {
  EXPECT_TRUE(reuses_rightly(small_scenario({"flow.0.from=1", "flow.0.to=2", "flow.0.start=55"})));
  EXPECT_EQ(last.segments.front().reused_until, from_seconds(54));
  EXPECT_EQ(last.reuse.ended_by.value().time, from_seconds(55));
  EXPECT_EQ(last.reuse.ended_by->where, "from '1' to '2'");
}

TEST(Reuse, AMovementChangedLateLeavesOnlyTheRestToSimulate) {
  Lab lab;
  const std::string toml = "duration = 100\n[[flow]]\nfrom = 0\nto = 1";
  lab.run(nodes_in_line({0, 100}, toml));
  EXPECT_TRUE(lab.reuses_rightly(
      nodes_in_line({0, 100}, toml, R"($ns_ at 72 "$node_(1) setdest 900 0 50")")));
  EXPECT_EQ(lab.last.segments.front().reused_until, from_seconds(70));
  EXPECT_EQ(lab.last.reuse.ended_by.value().where, "of node '1'");
  EXPECT_GT(lab.last.tally.dropped(), 0U);
}

TEST(Reuse, AnInterruptedRunIsTakenUpWhereItStopped) {
  for (const Scenario& scenario : {small_scenario(), scenario_of(kTree, {"duration=20"})}) {
    Lab lab;
    Team team(1);
    std::atomic<bool> stop = false;
    const Progress stop_half_way = [&](std::string_view stage, double share) {
      stop = stage == "simulating" && share > 0.5;
    };
    EXPECT_THROW(run_scenario(scenario, {team, lab.store, stop_half_way, {}, &stop}), Interrupted);
    EXPECT_TRUE(lab.reuses_rightly(scenario));
    EXPECT_NEAR(lab.share_reused(), 0.5, 0.25);
  }
}

TEST(Reuse, ADamagedRecordingIsReportedAndNotBelieved) {
  Lab lab;
  lab.run(scenario_of(kTree));
  damage_tables(lab.folder.path());
  const Scenario changed = scenario_of(kTree, {"part.c.queue=4"});
  EXPECT_EQ(lab.run(changed).tally, run_of(changed).tally);
  EXPECT_THAT(lab.warnings.lines, testing::Contains(mentions("damaged")));
}

TEST(Reuse, EachChangeOfTheMultiplexerTreeChangesItsResultAndIsReusedRightly) {
  for (const char* seed : {"seed=1", "seed=2"}) {
    Lab lab;
    const Overrides brief{"duration=1", seed};
    const Tally base = lab.run(shipped_scenario("mux31/base.toml", brief)).tally;
    for (const std::string name : {"leaf", "root", "half", "all", "new-source"}) {
      EXPECT_TRUE(lab.reuses_rightly(shipped_scenario("mux31/" + name + ".toml", brief))) << name;
      EXPECT_NE(lab.last.tally.fingerprint, base.fingerprint) << name;
      EXPECT_GT(lab.share_reused(), name == "leaf" || name == "root" ? 0.7 : 0.1) << name;
    }
  }
}

TEST(CheckOfReuse, NamesTheFirstDifference) {
  Team team(1);
  const StageStore none;
  const Scenario scenario = small_scenario();
  RunResult right = run_of(scenario);
  check_reuse(scenario, {team, none}, right);
  EXPECT_TRUE(right.reuse_checked);

  RunResult wrong = run_of(small_scenario({"flow.0.from=1", "flow.0.to=2", "flow.0.start=41.25"}));
  EXPECT_THAT(
      [&] {
        check_reuse(scenario, {team, none}, wrong);
      },
      testing::ThrowsMessage<WrongReuse>(mentions("from 41.2 to 41.3 s", "packets sent")));
}

}  // namespace
}  // namespace tps::test
