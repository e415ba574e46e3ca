#include <gtest/gtest.h>

#include <algorithm>

#include "support/property.h"
#include "tps/metrics/metric.h"
#include "tps/metrics/packet_ledger.h"
#include "tps/metrics/statistics.h"
#include "tps/metrics/stitch.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;

TEST(Histogram, QuantilesAreThoseOfTheSortedSamplesToHalfAPercent) {
  check_property(100, [] {
    std::vector<Time> spans(Dice::integer(1, 200));
    RandomStream random = Dice::stream();
    std::array<Histogram, 2> halves;
    for (Time& span : spans) {
      span = Time(random.bits() >> (10 + random.below(54)));
      halves.at(random.below(2)).add(span);
    }
    std::ranges::sort(spans);
    halves[0] += halves[1];
    const Time median = spans[(spans.size() - 1) / 2];
    return abs(halves[0].quantile(0.5).value() - median) <= median / 200;
  });
}

TEST(Statistics, TheIntervalOfAMeanUsesStudentsT) {
  const Range range = interval_of_mean(std::array{1.0, 2.0, 3.0, 4.0, 5.0});
  EXPECT_NEAR(range.low, 3 - 2.7764 * std::sqrt(0.5), 1e-3);
  EXPECT_NEAR(range.high, 3 + 2.7764 * std::sqrt(0.5), 1e-3);
}

class Fates : public testing::Test {
 protected:
  void SetUp() override { recorder.on_send(NodeId{0}, packet, {500}); }

  Scheduler clock;
  PacketLedger recorder{clock, Breakdown()};
  PacketId packet{};
};

TEST_F(Fates, TheFirstCopyToArriveDeliversAndLaterOnesAreDuplicates) {
  recorder.on_copy(packet);
  recorder.on_copy(packet);
  clock.run_until(1500ms);
  recorder.on_delivery(NodeId{2}, packet, 3);
  clock.run_until(2s);
  recorder.on_delivery(NodeId{2}, packet, 4);
  recorder.on_drop(NodeId{0}, packet, DropReason::link_failure);

  const Tally tally = recorder.take_stretch().tally;
  EXPECT_EQ(tally.delivered, 1U);
  EXPECT_EQ(tally.duplicates, 1U);
  EXPECT_EQ(tally.dropped(), 0U);
  EXPECT_EQ(metric_named("mean_delay_s").of(tally, 2s), 1.5);
  EXPECT_EQ(metric_named("mean_hops").of(tally, 2s), 3);
  EXPECT_EQ(metric_named("throughput_bps").of(tally, 2s), 2000);
}

TEST_F(Fates, APacketIsDroppedOnlyWhenItsLastCopyEnds) {
  recorder.on_copy(packet);
  recorder.on_drop(NodeId{1}, packet, DropReason::ttl);
  EXPECT_EQ(recorder.current_stretch().tally.in_flight(), 1U);
  recorder.on_acknowledged(packet);

  const Tally tally = recorder.take_stretch().tally;
  EXPECT_EQ(tally.drops.at(static_cast<std::size_t>(DropReason::ttl)), 1U);
  EXPECT_EQ(metric_named("median_delay_s").of(tally, 1s), std::nullopt);
}

TEST_F(Fates, DropsAtOneInstantGiveOneRecordInEitherOrder) {
  PacketLedger other(clock, Breakdown());
  other.on_send(NodeId{0}, packet, {500});
  clock.run_until(1s);
  recorder.on_copy(packet);
  recorder.on_drop(NodeId{1}, packet, DropReason::ttl);
  recorder.on_drop(NodeId{2}, packet, DropReason::loop);
  other.on_copy(packet);
  other.on_drop(NodeId{2}, packet, DropReason::loop);
  other.on_drop(NodeId{1}, packet, DropReason::ttl);
  EXPECT_EQ(recorder.take_stretch().tally, other.take_stretch().tally);
}

TEST(Stitcher, EveryPacketHasOneFateAcrossASeam) {
  const auto id = [](std::uint64_t sequence) { return PacketId{.sequence = sequence}; };
  const auto delivery = [&](std::uint64_t sequence) {
    return Fate{id(sequence), {1s, RecordKind::delivery}};
  };
  Stitcher stitcher{Breakdown()};
  stitcher.append({.tally = {.sent = 4}, .opened = {id(1), id(2), id(3), id(4)}});
  stitcher.settle(std::array{delivery(1)});
  // Packet 1 arrives again, packet 9 is a stranger, packet 3 is still alive and packet 4 is gone.
  stitcher.append({.inherited = {delivery(1), delivery(2), delivery(9)}, .still_open = {id(3)}});

  const Tally total = stitcher.total().tally;
  EXPECT_EQ(total.delivered, 2U);
  EXPECT_EQ(total.in_flight(), 1U);
  EXPECT_EQ(total.drops.at(static_cast<std::size_t>(DropReason::seam)), 1U);
}

}  // namespace
}  // namespace tps::test
