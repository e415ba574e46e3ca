#include <set>

#include "support/scenarios.h"
#include "tps/wireless/interface_queue.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;

constexpr const char* kSaturated = "duration = 30\nflow = [{from = 0, to = 1, rate = 500}]\n";

double per_second(const Tally& tally) {
  return static_cast<double>(tally.delivered) / 30;
}

// DIFS 50 + 15 slots 300 + RTS 352 + CTS 304 + data 4720 + ACK 304 + 3 SIFS 30 + flight 4 = 6064
// us.
TEST(Dcf, ASaturatedLinkCarries164Point9PacketsASecond) {
  EXPECT_NEAR(per_second(Trial(nodes_in_line({0, 200}, kSaturated)).finish()), 164.9, 0.2);
}

// Without RTS, CTS, two SIFS and two flights: 5386 us.
TEST(Dcf, WithoutRtsItCarries185Point7) {
  Trial trial(nodes_in_line({0, 200}, std::string(kSaturated) + "mac.rts_threshold = 3000"));
  EXPECT_NEAR(per_second(trial.finish()), 185.7, 0.3);
  EXPECT_THAT(trial.frames(0, FrameType::rts), testing::IsEmpty());
}

TEST(AbstractLink, ASaturatedLinkCarriesAsMuchInAQuarterOfTheFrames) {
  const Tally tally =
      Trial(nodes_in_line({0, 200}, std::string(kSaturated) + "link.model = 'abstract'")).finish();
  EXPECT_NEAR(per_second(tally), 164.9, 0.3);
  EXPECT_LT(tally.frames_sent, tally.delivered + 10);  // ARP takes a few
}

TEST(Dcf, AnExchangeIsSpacedBySifsAfterDifsAndZeroToThirtySlots) {
  Trial trial(nodes_in_line({0, 200}, "duration = 100\nflow = [{from = 0, to = 1, rate = 10}]"));
  trial.finish();
  const auto rts = trial.frames(0, FrameType::rts);
  const auto cts = trial.frames(1, FrameType::cts);
  const auto data = trial.frames(0, FrameType::data);
  const auto ack = trial.frames(1, FrameType::ack);
  ASSERT_EQ(ack.size(), 1000U);
  std::set<Time> waits;
  for (std::size_t packet = 1; packet < ack.size(); ++packet) {
    waits.insert(rts[packet] % 100ms - 50us - 50us);  // the link layer's delay, and DIFS
    ASSERT_EQ(cts[packet] - rts[packet], 352us + 11us);
    ASSERT_EQ(data[packet] - cts[packet], 304us + 11us);
    ASSERT_EQ(ack[packet] - data[packet], 4720us + 11us);
  }
  EXPECT_EQ(waits.size(), 31U);
  EXPECT_EQ(*waits.begin(), 0us);
  EXPECT_EQ(*waits.rbegin(), 600us);
}

TEST(Dcf, ABrokenLinkCostsSevenRtsWithGrowingWindows) {
  Trial trial(nodes_in_line({0, 200}, "duration = 300\nflow = [{from = 0, to = 1}]",
                            R"($ns at 0.5 "$n1 set X_ 251")"));
  EXPECT_EQ(drops(trial.finish(), DropReason::link_failure), 299U);
  const auto rts = trial.frames(0, FrameType::rts);
  ASSERT_EQ(rts.size(), 1 + 299U * 7);
  const std::array windows{63, 127, 255, 511, 1023, 1023};
  for (std::size_t retry = 0; retry < windows.size(); ++retry) {
    Time waited{};
    for (std::size_t first = 1; first < rts.size(); first += 7) {
      waited += rts[first + retry + 1] - rts[first + retry] - 670us - 50us;  // timeout and DIFS
    }
    EXPECT_NEAR(to_seconds(waited) / 299 / 20e-6, windows[retry] / 2.0, windows[retry] * 0.06);
  }
}

// With a window of one slot and no RTS, frames start at known instants. ARP is done by 5 s. Then
// node 0 sends to node 1, and node 2, which node 0 cannot sense, to node 3.
// Returns how often node 0 has to send that frame.
std::size_t attempts_beside_interferer(std::initializer_list<double> places,
                                       const std::string& start) {
  Trial trial(nodes_in_line(places, R"(duration = 6
radio = {range = 250, sense_range = 400}
mac = {cw_min = 1, cw_max = 1, rts_threshold = 3000}
flow = [{from = 0, to = 1, rate = 0.2}, {from = 2, to = 3, start = 1, stop = 2},
        {from = 2, to = 3, start = )" + start +
                                        "}]"));
  trial.finish();
  return std::ranges::count_if(trial.frames(0, FrameType::data),
                               [](Time time) { return time > 4s; });
}

// The ratio of powers is that of distances to the 4th: (395 / 220)^4 = 10.4, (385 / 220)^4 = 9.4.
TEST(Radio, AFrameTenTimesStrongerSurvivesALaterOne) {
  EXPECT_EQ(attempts_beside_interferer({0, 220, 615, 815}, "5.001"), 1U);
  EXPECT_GT(attempts_beside_interferer({0, 220, 605, 805}, "5.001"), 1U);
}

TEST(Radio, AnEarlierFrameDestroysAFarStrongerOneEvenIfItCannotBeDecoded) {
  EXPECT_GT(attempts_beside_interferer({0, 50, 445, 645}, "4.999"), 1U);
  EXPECT_EQ(attempts_beside_interferer({0, 50, 455, 655}, "4.999"), 1U);
}

TEST(Radio, BelowTheCrossoverPowerFallsWithTheSquare) {
  const RadioConfig radio = small_scenario().wireless->radio;
  EXPECT_NEAR(std::sqrt(radio.squared_crossover), 86.14, 0.01);
  EXPECT_DOUBLE_EQ(radio.path_loss(80 * 80) / radio.path_loss(40 * 40), 4);
  EXPECT_DOUBLE_EQ(radio.path_loss(200 * 200) / radio.path_loss(100 * 100), 16);
}

TEST(Dcf, AFrameThatIsOnlySensedIsFollowedByEifs) {
  // Node 2 senses node 1's data, and wants to send during it. It does not sense node 0's ACK.
  Trial trial(nodes_in_line({0, 200, 700, 900}, R"(duration = 6
mac = {cw_min = 1, cw_max = 1, rts_threshold = 3000}
flow = [{from = 1, to = 0, rate = 0.2}, {from = 2, to = 3, start = 1.001, rate = 0.25}])"));
  trial.finish();
  EXPECT_EQ(trial.frames(2, FrameType::data).back() - trial.frames(1, FrameType::data).back(),
            4720us + 1us + 364us + 50us);
}

// Nodes 0 and 2 cannot sense each other, and both send to node 1 between them.
TEST(Dcf, RtsAndCtsProtectAgainstAHiddenTerminal) {
  const std::string hidden = R"(duration = 30
flow = [{from = 0, to = 1, rate = 300}, {from = 2, to = 1, rate = 300, start = 0.1}]
radio.sense_range = 250
)";
  const double with_rts = per_second(Trial(nodes_in_line({0, 200, 400}, hidden)).finish());
  const double without =
      per_second(Trial(nodes_in_line({0, 200, 400}, hidden + "mac.rts_threshold = 3000")).finish());
  EXPECT_GT(with_rts, 0.9 * 164.9);
  EXPECT_LT(without, 0.6 * with_rts);
}

TEST(Dcf, NodesThatHearEachOtherCollideOnlyInTheSameSlot) {
  Trial trial(nodes_in_line({0, 100, 200}, R"(duration = 30
flow = [{from = 0, to = 1, rate = 300}, {from = 2, to = 1, rate = 300, start = 0.1}])"));
  trial.finish();
  // Bianchi's fixed point for two stations and a window of 31 is a collision probability of 5.9%.
  const auto asked = static_cast<double>(trial.frames(0, FrameType::rts).size());
  EXPECT_NEAR(1 - static_cast<double>(trial.frames(0, FrameType::data).size()) / asked, 0.059,
              0.015);
}

TEST(Link, OfFivePacketsForAnUnresolvedNeighbourOnlyTheLastIsSent) {
  const Tally tally =
      Trial(nodes_in_line({0, 200},
                          "duration = 1\nflow = [{from = 0, to = 1, rate = 1e6, stop = 5e-6}]"))
          .finish();
  EXPECT_EQ(drops(tally, DropReason::arp), 2U);
  EXPECT_EQ(drops(tally, DropReason::link_failure), 2U);
  EXPECT_EQ(tally.delivered, 1U);
}

TEST(Link, FortyNinePacketsWaitBehindTheOneInTheMac) {
  const Tally tally = Trial(nodes_in_line({0, 200}, R"(duration = 2
flow = [{from = 0, to = 1, stop = 0.5}, {from = 0, to = 1, rate = 1e6, start = 1, stop = 1.0001}])"))
                          .finish();
  EXPECT_EQ(tally.delivered, 1 + 50U);
  EXPECT_EQ(drops(tally, DropReason::queue_full), 50U);
}

TEST(InterfaceQueue, TheNewestRoutingPacketLeavesFirstAndPushesOutTheTail) {
  const Scheduler clock;
  Testimony testimony(clock);
  InterfaceQueue queue({Limit(ComponentId::root, 4), testimony, NodeId{0}});
  const auto push = [&](PacketKind kind, std::uint8_t mark) {
    return queue.push({{.kind = kind, .ttl = mark}});
  };
  push(PacketKind::data, 1);
  push(PacketKind::arp_reply, 2);
  push(PacketKind::routing, 3);
  EXPECT_EQ(push(PacketKind::routing, 4).value().ttl, 2);
  for (const int mark : {4, 3, 1}) {
    EXPECT_EQ(queue.pop().packet.ttl, mark);
  }
  EXPECT_TRUE(queue.empty());
}

TEST(Node, AnAbsentNodeSendsNothing) {
  Trial trial(nodes_in_line({0, 200},
                            "duration = 60\nrouting.protocol = 'dsdv'\nflow = [{from = 0, to = 1}]",
                            R"($ns at 20.5 "$n0 off")"));
  EXPECT_EQ(trial.finish().sent, 21U);
  EXPECT_LT(trial.frames(0, FrameType::broadcast).back(), 20500ms);
}

}  // namespace
}  // namespace tps::test
