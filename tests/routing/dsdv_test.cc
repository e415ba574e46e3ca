#include <map>

#include "support/lone_router.h"
#include "support/property.h"
#include "support/scenarios.h"
#include "tps/routing/dsdv/agent.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using dsdv::kInfinity;
using dsdv::Rank;
using testing::ElementsAre;
using testing::IsEmpty;
using Offers = std::map<std::uint32_t, Rank>;

// Node 0 of 20. It is not started, so it sends only triggered updates.
class Dsdv : public testing::Test {
 protected:
  // The ranks are as the receiver sees them.
  void hear(double seconds, std::uint32_t neighbor, const Offers& offers) {
    router.run_until(seconds);
    Packet update{.kind = PacketKind::routing, .payload = Payload(20)};
    for (const auto& [destination, rank] : offers) {
      update.payload.writable_words()[destination] = rank.word();
    }
    router.agent().on_message(update, node_at(neighbor));
  }

  static Offers listed(const LoneRouter::Sent& update) {
    Offers offers;
    for (std::uint32_t destination = 0; destination < 20; ++destination) {
      if (const Rank rank(update.packet.payload.words()[destination]); rank.known()) {
        offers[destination] = rank;
      }
    }
    return offers;
  }

  std::vector<LoneRouter::Sent> sent_until(double seconds) {
    router.run_until(seconds);
    return router.take_sent();
  }

  const dsdv::Table& table() { return dynamic_cast<dsdv::Agent&>(router.agent()).table(); }

  LoneRouter router{"dsdv", 20};
};

// Updates leave up to 10 ms late.
auto update_at(double seconds) {
  return testing::Truly([=](const LoneRouter::Sent& sent) {
    return Interval{from_seconds(seconds), from_seconds(seconds) + 10ms}.contains(sent.time);
  });
}

TEST_F(Dsdv, PeriodicUpdatesRaiseTheOwnNumberByTwo) {
  router.agent().start();
  const auto updates = sent_until(300);
  ASSERT_GT(updates.size(), 19U);
  EXPECT_LT(updates[0].time, 2010ms);
  for (std::uint32_t number = 1; number < updates.size(); ++number) {
    EXPECT_NEAR(to_seconds(updates[number].time - updates[number - 1].time), 13.125, 1.885);
    EXPECT_EQ(listed(updates[number]), (Offers{{0, Rank(2 * number + 2, 1)}}));
    EXPECT_EQ(updates[number].packet.size.value, 32U);
  }
}

TEST_F(Dsdv, AHigherNumberWinsAndThenASmallerMetric) {
  hear(1, 1, {{5, Rank(2, 3)}});
  hear(2, 2, {{5, Rank(2, 3)}});
  EXPECT_EQ(table().next_hop(NodeId{5}), NodeId{1});
  hear(3, 2, {{5, Rank(2, 2)}});
  EXPECT_EQ(table().next_hop(NodeId{5}), NodeId{2});
  hear(4, 3, {{5, Rank(4, 9)}});
  hear(5, 1, {{5, Rank(2, 1)}});
  EXPECT_EQ(table().next_hop(NodeId{5}), NodeId{3});
}

TEST_F(Dsdv, ANewRouteIsAdvertisedAfterTwiceItsSettlingTime) {
  hear(1, 1, {{1, Rank(2, 1)}});
  const auto updates = sent_until(40);
  ASSERT_THAT(updates, ElementsAre(update_at(13)));
  EXPECT_EQ(listed(updates[0]), (Offers{{1, Rank(2, 2)}}));
}

TEST_F(Dsdv, AHigherNumberTriggersNothingButShortensTheSettlingTime) {
  hear(1, 1, {{5, Rank(2, 4)}});
  hear(3, 1, {{5, Rank(2, 3)}});
  EXPECT_THAT(sent_until(20), ElementsAre(update_at(15)));
  hear(20, 1, {{5, Rank(4, 4)}});
  EXPECT_THAT(sent_until(40), IsEmpty());
  hear(40, 1, {{5, Rank(4, 2)}});  // the settling time is now 0.875 * 6 s + 0.125 * 2 s
  EXPECT_THAT(sent_until(60), ElementsAre(update_at(51)));
}

TEST_F(Dsdv, TriggersWithinASecondOfAnUpdateAreSentTogether) {
  hear(1.0, 1, {{5, Rank(2, 2)}});
  hear(1.2, 1, {{6, Rank(2, 2)}});
  hear(1.4, 1, {{7, Rank(2, 2)}});
  const auto updates = sent_until(40);
  ASSERT_THAT(updates, ElementsAre(update_at(13), update_at(14)));
  EXPECT_EQ(listed(updates[1]).size(), 3U);  // a changed metric is repeated until a full update
}

TEST_F(Dsdv, ManyChangesMakeAFullUpdate) {
  hear(1, 1, {{1, Rank(2, 1)}, {2, Rank(2, 2)}, {3, Rank(2, 2)}, {4, Rank(2, 2)}});
  const auto updates = sent_until(14);
  ASSERT_THAT(updates, ElementsAre(update_at(13)));
  EXPECT_EQ(listed(updates[0]).at(0), Rank(2, 1));
  EXPECT_EQ(updates[0].packet.size.value, 20U + 5 * 12);
}

TEST_F(Dsdv, ALinkFailureDropsOnePacketAndOnlySilenceBreaksTheRoute) {
  hear(1, 1, {{1, Rank(2, 1)}, {5, Rank(8, 2)}});
  router.agent().on_link_failure(LoneRouter::data(0, 5), NodeId{1});
  EXPECT_THAT(router.take_drops(), ElementsAre(DropReason::link_failure));
  sent_until(45.9);
  EXPECT_TRUE(table().rank(NodeId{5}).finite());
  const auto updates = sent_until(46.5);
  ASSERT_THAT(updates, ElementsAre(update_at(46)));
  EXPECT_EQ(listed(updates[0]), (Offers{{1, Rank(3, kInfinity)}, {5, Rank(9, kInfinity)}}));
}

TEST_F(Dsdv, StaleNewsOfABreakIsContradictedAtOnce) {
  hear(1, 1, {{5, Rank(4, 2)}});
  hear(2, 2, {{5, Rank(3, kInfinity)}});
  const auto updates = sent_until(2.5);
  ASSERT_THAT(updates, ElementsAre(update_at(2)));
  EXPECT_EQ(listed(updates[0]), (Offers{{5, Rank(4, 3)}}));

  hear(2.5, 2, {{0, Rank(1, kInfinity)}});  // about the node itself: not even the gap holds
  EXPECT_THAT(sent_until(2.6), ElementsAre(update_at(2.5)));
}

TEST_F(Dsdv, FivePacketsWaitAndOnlyAnAcceptedOfferReleasesThem) {
  hear(1, 1, {{5, Rank(7, kInfinity)}});
  for (std::uint64_t sequence = 0; sequence < 6; ++sequence) {
    router.agent().route(LoneRouter::data(0, 5, 0, sequence));
  }
  EXPECT_THAT(router.take_drops(), ElementsAre(DropReason::route_buffer_full));
  hear(2, 2, {{5, Rank(6, 2)}});  // the stale offer on which ns-2 hangs
  EXPECT_THAT(router.take_sent(), IsEmpty());
  hear(3, 2, {{5, Rank(8, 2)}});
  const auto released = router.take_sent();
  ASSERT_EQ(released.size(), 5U);
  EXPECT_EQ(released[0].packet.id.sequence, 1U);
  EXPECT_EQ(released[0].next_hop, NodeId{2});
}

TEST(DsdvKernel, TheVectorPathSelectsWhatTheScalarOneDoes) {
  check_property(300, [] {
    RandomStream random = Dice::stream();
    const auto ranks = [&](std::size_t count) {
      std::vector<std::uint32_t> words(count);
      for (std::uint32_t& word : words) {
        const std::uint32_t sequence =
            random.below(3) + (random.below(4) == 0 ? Rank::kHighestSequence - 2 : 0);
        word = random.below(5) == 0 ? 0 : Rank(sequence, kInfinity - random.below(3)).word();
      }
      return words;
    };
    const auto offers = ranks(Dice::integer(1, dsdv::kMergeBatch));
    const auto routes = ranks(offers.size());
    const auto path = static_cast<VectorPath>(Dice::integer(1, 3));
    return dsdv::merge_kernel(path)(offers, routes.data()) ==
           dsdv::merge_kernel(VectorPath::scalar)(offers, routes.data());
  });
}

// Keeps the agents of a network within reach.
class WatchedDsdv final : public ProtocolFactory {
 public:
  explicit WatchedDsdv(std::shared_ptr<const ProtocolFactory> real) : real_(std::move(real)) {}

  std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const override {
    auto agent = real_->create(context);
    tables.push_back(&dynamic_cast<dsdv::Agent&>(*agent).table());
    return agent;
  }
  std::uint8_t data_ttl() const override { return real_->data_ttl(); }
  Time memory() const override { return real_->memory(); }

  mutable std::vector<const dsdv::Table*> tables;

 private:
  std::shared_ptr<const ProtocolFactory> real_;
};

// Each node of a 50 x 30 lattice hears the four next to it. The fast radio keeps tables of 18 kB
// from filling the channel.
TEST(DsdvNetwork, At1500NodesEveryRouteLeadsToItsDestination) {
  constexpr int kWidth = 50;
  constexpr int kNodes = 1500;
  std::string lattice;
  for (int node = 0; node < kNodes; ++node) {
    const std::string name = "$n" + std::to_string(node);
    lattice += name + " set X_ " + std::to_string(node % kWidth * 200) + "\n";
    lattice += name + " set Y_ " + std::to_string(node / kWidth * 200) + "\n";
  }
  Scenario scenario = nodes_in_line({}, R"(duration = 44
routing.protocol = 'dsdv'
mac.basic_rate = 100_000_000
dsdv = {settling_time = 0, least_gap = 0.4, period = 200})",
                                    lattice);
  const auto watched = std::make_shared<WatchedDsdv>(scenario.wireless->protocol);
  scenario.wireless->protocol = watched;
  Trial trial(scenario);
  trial.finish();

  const auto distance = [](int from, int to) {
    return std::abs(from % kWidth - to % kWidth) + std::abs(from / kWidth - to / kWidth);
  };
  int known = 0;
  int wrong = 0;
  for (int from = 0; from < kNodes; ++from) {
    for (int to = 0; to < kNodes; ++to) {
      const Rank rank = watched->tables[from]->rank(node_at(to));
      if (rank.finite() && from != to) {
        // A next hop whose own route is strictly better rules out loops.
        const auto next = static_cast<int>(index(watched->tables[from]->next_hop(node_at(to))));
        const bool sound = distance(from, next) == 1 &&
                           watched->tables[next]->rank(node_at(to)) > rank &&
                           static_cast<int>(rank.metric()) >= distance(from, to);
        ++known;
        wrong += sound ? 0 : 1;
      }
    }
  }
  EXPECT_EQ(known, kNodes * (kNodes - 1));
  EXPECT_EQ(wrong, 0);
}

TEST(DsdvNetwork, AChainLearnsItsEndsAfterAHoldBackAtEachRelay) {
  Trial trial(nodes_in_line({0, 200, 400, 600, 800}, R"(duration = 120
routing.protocol = 'dsdv'
flow = [{from = 0, to = 4}])"));
  const Tally tally = trial.finish();
  const auto first = std::ranges::find(trial.records(), RecordKind::delivery, &Record::kind);
  ASSERT_NE(first, trial.records().end());
  EXPECT_GT(first->time, 3 * 9s);
  EXPECT_EQ(tally.hops, 4 * tally.delivered);
  EXPECT_GT(tally.delivered, 40U);
}

}  // namespace
}  // namespace tps::test
