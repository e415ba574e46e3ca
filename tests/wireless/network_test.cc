#include <fmt/core.h>

#include "support/property.h"
#include "support/scenarios.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;

Scenario random_scenario() {
  const auto pick = [](const std::string& key, std::initializer_list<const char*> values) {
    return key + "=" + std::data(values)[Dice::integer(0, static_cast<int>(values.size()) - 1)];
  };
  return small_scenario(
      {"duration=25", "seed=" + std::to_string(Dice::integer(1, 1000)),
       pick("routing.protocol", {"dsdv", "aodv"}), pick("traffic.rate", {"4", "40"}),
       pick("mobility.area", {"[900,600]", "[2200,200]"}),
       pick("radio.sense_range", {"550", "250"}), pick("link.queue", {"50", "3"}),
       pick("link.model", {"dcf", "dcf", "abstract"}), pick("link.delay", {"25e-6", "0"}),
       pick("mac.rts_threshold", {"0", "300", "3000"}), pick("dsdv.period", {"15", "1"}),
       pick("dsdv.settling_time", {"0.2", "6"}), pick("dsdv.link_feedback", {"false", "true"})});
}

// Often the very instant of an event, or one in the middle of a frame.
Time random_instant(const std::vector<Record>& records) {
  const Time near = records.at(Dice::integer(0, static_cast<int>(records.size()) - 1)).time;
  const std::array<Time, 5> offsets{0us, 1us, 305us, 353us, Time(Dice::integer(0, 5'000'000))};
  return std::min<Time>(25s, near + offsets.at(Dice::integer(0, 4)));
}

TEST(Network, StoppedAnywhereStoredAndResumedItIsTheUninterruptedRun) {
  check_property(80, [] {
    const Scenario scenario = random_scenario();
    Trial whole(scenario);
    whole.finish();
    std::vector<Time> stops(4);
    std::ranges::generate(stops, [&] { return random_instant(whole.records()); });
    return survives_stops(scenario, stops);
  });
}

TEST(Network, SwappingLinksAtRandomLosesAndDoublesNoPacket) {
  check_property(20, [] {
    const std::string rules = fmt::format(
        "substitute=[{{parts = [0, 3, 6, 9, 12, 15], every = {}, for = 0.0011, stop = 15}},"
        "{{every = {}, for = 0.004, stop = 15}}, {{load_below = 20, check = 0.05, stop = 15}},"
        "{{outside = [200, 0, 500, 150], start = 9, stop = 11, check = 0.3}}]",
        Dice::real(0.002, 0.01), Dice::real(0.005, 0.05));
    const Scenario scenario = small_scenario(
        {"duration=60", "routing.protocol=aodv", "traffic.stop=15", "traffic.rate=20",
         "mobility.area=[700,150]", rules, fmt::format("seed={}", Dice::integer(1, 1000))});
    const Tally tally = Trial(scenario).finish();
    // The ledger throws if a copy is doubled.
    return tally.delivered > tally.sent / 5 &&
           survives_stops(scenario,
                          {from_seconds(Dice::real(0, 15)), 50ms * Dice::integer(0, 300), 10s});
  });
}

TEST(Network, TheDcfTakesOverRoutesArpEntriesAndQueuedPackets) {
  // At the swap, one packet is in the air and 29 wait.
  Trial trial(nodes_in_line({0, 200}, R"(duration = 3
routing.protocol = 'aodv'
substitute = [{stop = 1.003}]
flow = [{from = 0, to = 1, stop = 0.5}, {from = 0, to = 1, rate = 1e6, start = 1, stop = 1.00003}])"));
  EXPECT_EQ(trial.finish().delivered, 31U);
  EXPECT_EQ(trial.frames(0, FrameType::data).size(), 29U);
  EXPECT_LT(trial.frames(0, FrameType::broadcast).back(), 1s);
}

TEST(Network, ANodeIsAbstractOnlyOutsideTheAreaAndTalksToADetailedOne) {
  Trial trial(nodes_in_line({0, 200}, R"(duration = 20
substitute = [{outside = [-10, -10, 150, 10]}]
flow = [{from = 0, to = 1, start = 0.5}, {from = 1, to = 0, start = 0.7}])",
                            R"($ns at 9.9 "$n1 set X_ 100")"));
  EXPECT_EQ(trial.finish().delivered, 40U);
  EXPECT_THAT(trial.frames(0, FrameType::whole_exchange), testing::IsEmpty());
  EXPECT_NEAR(to_seconds(trial.frames(1, FrameType::whole_exchange).back()), 9.7, 0.01);
  EXPECT_NEAR(to_seconds(trial.frames(1, FrameType::data).front()), 10.7, 0.01);
}

TEST(Network, OneThatStartsLateKnowsTheAddressesOfNodesThatItHasMet) {
  const Trial trial(nodes_in_line({0, 200}, "duration = 500\nflow = [{from = 0, to = 1}]"));
  const auto late = trial.simulator().start(400s);
  late->assume_a_past();
  late->run_until(401s);
  EXPECT_EQ(late->recorder().activity().frames_sent, 4U);
}

TEST(Network, TheDurationAndFlowsThatHaveNotBegunAreNotState) {
  Trial first(small_scenario());
  Trial second(scenario_of(std::string(kSmallScenario) + "[[flow]]\nfrom = 1\nto = 2\nstart = 40",
                           {"duration=500", "neighbors.method=grid", "link.queue=5000"}));
  first.network().run_until(40s);
  second.network().run_until(40s);
  EXPECT_EQ(first.network().snapshot().bytes(), second.network().snapshot().bytes());
  first.network().run_until(41s);
  second.network().run_until(41s);
  EXPECT_NE(first.network().snapshot().bytes(), second.network().snapshot().bytes());
}

}  // namespace
}  // namespace tps::test
