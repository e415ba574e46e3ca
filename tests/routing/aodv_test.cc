#include "support/lone_router.h"
#include "support/scenarios.h"
#include "tps/routing/aodv/messages.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using aodv::MessageType;
using aodv::Reply;
using aodv::Request;
using testing::ElementsAre;
using testing::IsEmpty;
using Sent = LoneRouter::Sent;

auto is_a(MessageType type) {
  return testing::Truly([=](const Sent& sent) {
    return !sent.packet.is_data() && sent.packet.payload.as<MessageType>() == type;
  });
}

// Node 0. Requests come from origin 8 through neighbour 1, and replies about destination 9 through
// neighbour 2.
class Aodv : public testing::Test {
 protected:
  std::vector<Sent> hear(Payload payload, std::uint32_t neighbor, NodeId to = NodeId::broadcast,
                         std::uint8_t ttl = 30) {
    router.agent().on_message(
        {.kind = PacketKind::routing, .ttl = ttl, .destination = to, .payload = std::move(payload)},
        node_at(neighbor));
    return router.take_sent();
  }

  std::vector<Sent> hear_request(std::uint32_t id, std::uint32_t destination,
                                 aodv::Sequence wanted = 0, std::uint8_t ttl = 30) {
    const Request request{.id = id,
                          .origin = NodeId{8},
                          .origin_sequence = 2 * id,
                          .destination = node_at(destination),
                          .destination_sequence = wanted,
                          .hops = 3};
    return hear(Payload::holding(request), 1, NodeId::broadcast, ttl);
  }

  std::vector<Sent> hear_reply(std::uint32_t origin, aodv::Sequence sequence, std::uint32_t hops) {
    const Reply reply{
        .destination = NodeId{9}, .destination_sequence = sequence, .hops = hops, .lifetime = 10s};
    return hear(Payload::holding(reply), 2, node_at(origin));
  }

  std::vector<Sent> route(Packet packet) {
    router.agent().route(std::move(packet));
    return router.take_sent();
  }

  void become_relay() {
    hear_request(1, 9);
    hear_reply(8, 4, 2);
  }

  // The time and TTL of each request, while four packets a second want node 9.
  std::vector<std::pair<double, int>> requests_between(int from_second, int to_second) {
    std::vector<std::pair<double, int>> requests;
    for (int quarter = 4 * from_second; quarter < 4 * to_second; ++quarter) {
      router.run_until(quarter / 4.0);
      for (const Sent& sent : route(LoneRouter::data(0, 9))) {
        requests.emplace_back(to_seconds(sent.time), sent.packet.ttl);
      }
    }
    return requests;
  }

  LoneRouter router{"aodv", 10};
};

TEST_F(Aodv, FourFloodsWithGrowingWaitsLeadToAPause) {
  using testing::Pair;
  EXPECT_THAT(requests_between(1, 30), ElementsAre(Pair(1, 30), Pair(3, 30), Pair(6.75, 30),
                                                   Pair(12.25, 30), Pair(29.5, 30)));
  EXPECT_EQ(std::ranges::count(router.take_drops(), DropReason::no_route), 64);
}

TEST_F(Aodv, AfterABreakTheRingGrowsFromTheOldHopCount) {
  hear_reply(8, 4, 2);
  router.agent().on_link_failure(LoneRouter::data(0, 9), NodeId{2});
  router.take_sent();
  std::vector<int> ttls;
  for (const auto& [time, ttl] : requests_between(1, 5)) {
    ttls.push_back(ttl);
  }
  EXPECT_THAT(ttls, ElementsAre(4, 6, 8, 30, 30));
}

TEST_F(Aodv, AReplyReleasesWaitingPacketsTenMillisecondsApart) {
  for (int packet = 0; packet < 3; ++packet) {
    route(LoneRouter::data(0, 9));
  }
  const auto released = hear_reply(0, 4, 2);
  ASSERT_EQ(released.size(), 3U);
  EXPECT_EQ(released[2].time, 20ms);
  EXPECT_EQ(released[2].next_hop, NodeId{2});
}

TEST_F(Aodv, ARequestIsRelayedOnceUntilItIsForgotten) {
  const auto relayed = hear_request(2, 9);
  ASSERT_THAT(relayed, ElementsAre(is_a(MessageType::request)));
  EXPECT_EQ(relayed[0].packet.ttl, 29);
  EXPECT_EQ(relayed[0].packet.payload.as<Request>().hops, 4U);
  EXPECT_EQ(hear_request(1, 9).size(), 1U);  // an older one that comes late is still new
  EXPECT_THAT(hear_request(3, 9, 0, 1), IsEmpty());
  router.run_until(11.9);
  EXPECT_THAT(hear_request(2, 9), IsEmpty());
  router.run_until(12);
  EXPECT_EQ(hear_request(2, 9).size(), 1U);
}

TEST_F(Aodv, TheDestinationRepliesWithTheNextEvenNumber) {
  const auto sent = hear_request(1, 0, 7);
  ASSERT_THAT(sent, ElementsAre(is_a(MessageType::reply)));
  EXPECT_EQ(sent[0].next_hop, NodeId{1});
  EXPECT_EQ(sent[0].packet.payload.as<Reply>().destination_sequence, 8U);
}

TEST_F(Aodv, ARelayAnswersFromAFreshEnoughRoute) {
  become_relay();
  router.run_until(2.3);
  const auto sent = hear_request(2, 9, 4);
  ASSERT_THAT(sent, ElementsAre(is_a(MessageType::reply)));
  EXPECT_EQ(sent[0].packet.payload.as<Reply>().hops, 3U);
  EXPECT_EQ(sent[0].packet.payload.as<Reply>().lifetime, 7s);
  EXPECT_THAT(hear_request(3, 9, 5), ElementsAre(is_a(MessageType::request)));
}

TEST_F(Aodv, OnlyAnAcceptedReplyIsRelayed) {
  become_relay();
  EXPECT_THAT(hear_reply(8, 4, 2), IsEmpty());
  EXPECT_THAT(hear_reply(8, 4, 1), ElementsAre(is_a(MessageType::reply)));
}

TEST_F(Aodv, AnOverdueRouteLivesUntilTheNextSweep) {
  become_relay();
  router.run_until(10.4);
  EXPECT_TRUE(route(LoneRouter::data(8, 9)).at(0).packet.is_data());
  router.run_until(20.5);
  const auto sent = route(LoneRouter::data(8, 9));
  ASSERT_THAT(sent, ElementsAre(is_a(MessageType::error)));
  EXPECT_THAT(
      std::vector(sent[0].packet.payload.words().begin() + 1, sent[0].packet.payload.words().end()),
      ElementsAre(9, 5));
  EXPECT_THAT(router.take_drops(), ElementsAre(DropReason::no_route));
}

TEST_F(Aodv, ABreakNearTheSourcePurgesTheQueueAndIsReported) {
  become_relay();
  router.agent().on_link_failure(LoneRouter::data(8, 9, 2), NodeId{2});
  EXPECT_THAT(router.take_sent(), ElementsAre(is_a(MessageType::error)));
  EXPECT_THAT(router.purged(), ElementsAre(NodeId{2}));
  EXPECT_THAT(router.take_drops(), ElementsAre(DropReason::link_failure));
}

TEST_F(Aodv, AFailedRepairEndsWithItsWaitAndAnswersNoRequestMeanwhile) {
  router.run_until(100);
  become_relay();
  router.agent().on_link_failure(LoneRouter::data(8, 9, 3), NodeId{2});
  EXPECT_THAT(router.take_sent(), ElementsAre(is_a(MessageType::request)));
  EXPECT_THAT(hear_request(2, 9), ElementsAre(is_a(MessageType::request)));
  router.run_until(101.7);
  EXPECT_THAT(route(LoneRouter::data(8, 9)), IsEmpty());
  router.run_until(101.9);
  EXPECT_THAT(route(LoneRouter::data(8, 9)), ElementsAre(is_a(MessageType::error)));
}

TEST_F(Aodv, AnErrorCountsOnlyFromTheNextHopAndGoesOnOnlyToPrecursors) {
  become_relay();
  const auto error_about = [](std::uint32_t node) {
    return aodv::error_payload(std::array{aodv::Unreachable{node_at(node), 5}});
  };
  EXPECT_THAT(hear(error_about(9), 3), IsEmpty());
  EXPECT_THAT(hear(error_about(9), 2), ElementsAre(is_a(MessageType::error)));
  EXPECT_THAT(hear(error_about(8), 1), IsEmpty());
  EXPECT_THAT(router.purged(), ElementsAre(NodeId{2}, NodeId{1}));
}

TEST(AodvNetwork, TrafficMovesToAnotherRelayWhenTheFirstLeaves) {
  Trial trial(nodes_in_line({0, 200, 400, 210}, R"(duration = 20
routing.protocol = 'aodv'
flow = [{from = 0, to = 2, start = 0.5}])",
                            R"($ns at 5 "$n3 on"; $ns at 10 "$n1 off")"));
  const Tally tally = trial.finish();
  EXPECT_EQ(tally.delivered, 19U);
  EXPECT_EQ(drops(tally, DropReason::link_failure), 1U);
  EXPECT_EQ(trial.frames(3, FrameType::data).size(), 9U + 2);  // and the ARP and route replies
}

}  // namespace
}  // namespace tps::test
