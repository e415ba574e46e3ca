#include "support/property.h"
#include "support/scenarios.h"
#include "tps/metrics/stitch.h"
#include "tps/store/packed.h"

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
    const Tally expected = whole.finish();

    std::array<Time, 4> stops{};
    std::ranges::generate(stops, [&] { return random_instant(whole.records()); });
    std::ranges::sort(stops);
    auto network = std::make_unique<Network>(whole.inputs(), Time{}, scenario.model.link.fidelity);
    Stitcher stitcher;
    for (const Time stop : stops) {
      network->run_until(stop);
      stitcher.append(network->recorder().take_stretch());
      const Packed stored = pack(network->snapshot().bytes());
      network = std::make_unique<Network>(whole.inputs(), Snapshot(unpack(stored)));
    }
    network->run_until(scenario.duration());
    stitcher.append(network->recorder().take_stretch());
    return stitcher.total() == expected &&
           network->snapshot().bytes() == whole.network().snapshot().bytes();
  });
}

TEST(Network, SwappingLinksAtRandomLosesAndDoublesNoPacket) {
  check_property(30, [] {
    Trial trial(small_scenario({"duration=200", "routing.protocol=aodv", "traffic.stop=15",
                                "traffic.rate=20", "mobility.area=[700,150]", "mobility.speed=0",
                                "seed=" + std::to_string(Dice::integer(1, 1000))}));
    RandomStream random = Dice::stream();
    Network& network = trial.network();
    while (network.now() < 15s) {
      network.run_until(network.now() + random.up_to(4ms));
      network.substitute(node_at(random.below(25)), static_cast<Fidelity>(random.below(2)));
    }
    Network copy(trial.inputs(), network.snapshot());
    copy.run_until(200s);
    const Tally tally = trial.finish();
    // ARP may hold one packet for a neighbour for ever. The recorder throws if a copy is doubled.
    return tally.in_flight() <= 2 && tally.delivered > tally.sent / 5 &&
           copy.snapshot().bytes() == network.snapshot().bytes();
  });
}

TEST(Network, TheDcfTakesOverRoutesArpEntriesAndQueuedPackets) {
  Trial trial(nodes_in_line({0, 200}, R"(duration = 3
routing.protocol = 'aodv'
link.model = 'abstract'
flow = [{from = 0, to = 1, stop = 0.5}, {from = 0, to = 1, rate = 1e6, start = 1, stop = 1.00003}])"));
  trial.network().run_until(1003ms);  // one packet is in the air, and 29 wait
  trial.network().substitute(Fidelity::detailed);
  EXPECT_EQ(trial.finish().delivered, 31U);
  EXPECT_EQ(trial.frames(0, FrameType::data).size(), 29U);
  EXPECT_LT(trial.frames(0, FrameType::broadcast).back(), 1s);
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
