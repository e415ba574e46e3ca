#include <set>

#include "support/scenarios.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;

TEST(RandomWaypoint, PausesThenMovesInsideTheAreaAtTheGivenSpeeds) {
  const Scenario scenario = small_scenario({"mobility.pause=5", "duration=500"});
  for (const auto& [name, track] : scenario.workload->movement.whole_tracks()) {
    ASSERT_GT(track.size(), 2U);
    for (std::size_t leg = 0; leg + 1 < track.size(); leg += 2) {
      EXPECT_EQ(track[leg + 1].start - track[leg].start, 5s);
      EXPECT_NEAR(track[leg + 1].velocity.length(), 11, 9);
      EXPECT_NEAR(track[leg].from.x, 450, 450);
      EXPECT_NEAR(track[leg].from.y, 300, 300);
    }
  }
}

TEST(RandomWaypoint, MoreNodesOrTimeChangeNoEarlierLeg) {
  const auto where = [](const Overrides& overrides) {
    return small_scenario(overrides).workload->movement.position(NodeId{9}, 50s);
  };
  EXPECT_EQ(where({}), where({"mobility.nodes=40", "duration=900", "traffic.seed=5"}));
  EXPECT_NE(where({}), where({"seed=2"}));
}

TEST(RandomWaypoint, TheStagedScenarioKeepsItsDensity) {
  for (const auto& [nodes, side] : {std::pair(250, 2840), std::pair(1000, 5680)}) {
    const Scenario scenario =
        shipped_scenario("staged.toml", {"mobility.nodes=" + std::to_string(nodes)});
    const auto area = std::ranges::find(scenario.resolved, "mobility.area", &Declaration::key);
    EXPECT_NEAR(std::get<std::vector<double>>(area->value.value()).at(0), side, 1);
  }
}

TEST(GeneratedFlows, HaveDistinctSourcesAndMoreChangeNoEarlierOne) {
  const std::vector<Flow> few = small_scenario().workload->flows;
  const std::vector<Flow> many = small_scenario({"traffic.flows=25"}).workload->flows;
  EXPECT_EQ(digest_of(few), digest_of(std::span(many).first(few.size())));
  std::set<NodeId> sources;
  for (const Flow& flow : many) {
    EXPECT_NE(flow.from, flow.to);
    sources.insert(flow.from);
  }
  EXPECT_EQ(sources.size(), 25U);
}

TEST(SendTimes, SeekingFindsTheSendsThatAWalkFromTheStartFinds) {
  for (const bool jittered : {false, true}) {
    const Flow flow{.active = {1s, 20s}, .gap = 100ms, .jittered = jittered};
    SendTimes walk(flow, Seed{1}, Time{});
    EXPECT_EQ(walk.time(), 1s);
    for (Time before = 900ms; walk.time() != kNever; walk.advance()) {
      EXPECT_NEAR(to_seconds(walk.time() - before), 0.1, jittered ? 0.05 : 0);
      EXPECT_EQ(SendTimes(flow, Seed{1}, before + 1ns).time(), walk.time());
      EXPECT_EQ(SendTimes(flow, Seed{1}, walk.time()).number(), walk.number());
      before = walk.time();
    }
    EXPECT_NEAR(static_cast<double>(walk.number()), 190, jittered ? 12 : 0);
  }
}

std::vector<double> gaps_of(const Flow& flow) {
  std::vector<double> gaps;
  for (SendTimes walk(flow, Seed{1}, Time{}); walk.time() != kNever;) {
    const Time before = walk.time();
    walk.advance();
    if (gaps.size() % 5000 == 0) {
      EXPECT_EQ(SendTimes(flow, Seed{1}, before + 1ns).time(), walk.time());
      EXPECT_EQ(SendTimes(flow, Seed{1}, before + 1ns).number(), walk.number());
    }
    gaps.push_back(to_seconds(walk.time() - before));
  }
  gaps.pop_back();
  return gaps;
}

TEST(SendTimes, PoissonGapsAreExponential) {
  const auto gaps = gaps_of({.active = {1s, 101s}, .model = FlowModel::poisson, .gap = 1ms});
  EXPECT_NEAR(mean_of(gaps), 1e-3, 1e-5);
  EXPECT_NEAR(standard_deviation(gaps), 1e-3, 2e-5);
  EXPECT_NEAR(
      static_cast<double>(std::ranges::count_if(gaps, [](double gap) { return gap > 3e-3; })),
      1e5 * std::exp(-3), 250);
}

TEST(SendTimes, OnOffBurstsHaveTheirMeanLengthAndShare) {
  const auto gaps = gaps_of({.active = {1s, 401s},
                             .model = FlowModel::on_off,
                             .gap = 1ms,
                             .mean_on = 5ms,
                             .mean_off = 15ms});
  EXPECT_NEAR(mean_of(gaps), 4e-3, 1e-4);
  EXPECT_NEAR(
      static_cast<double>(std::ranges::count(gaps, 1e-3)) / static_cast<double>(gaps.size()), 0.8,
      0.01);
}

}  // namespace
}  // namespace tps::test
