// Gradient routing. Now and then each node floods a beacon, and data for that node goes back the
// way by which its newest beacon came first.
#include <tps/protocol.h>

namespace tps::gradient {
namespace {

constexpr std::uint8_t kTtl = 16;
constexpr Time kJitter = std::chrono::milliseconds(20);

struct Beacon {
  std::uint32_t round;
};

struct Route {
  std::uint32_t round = 0;
  NodeId next_hop = NodeId::none;
};

class Agent final : public RoutingProtocol {
 public:
  Agent(Time period, const RoutingContext& context)
      : period_(period),
        host_(context.host),
        self_(context.self),
        routes_(context.node_count),
        random_(context.seed, context.id, "jitter"),
        timer_(context.scheduler, {context.id}, call<&Agent::send_beacon>(this)) {}

  void start() override { timer_.arm_in(random_.up_to(period_)); }

  void route(Packet packet) override {
    const NodeId next_hop = routes_[index(packet.destination)].next_hop;
    if (next_hop == NodeId::none) {
      host_.drop(packet, DropReason::no_route);
    } else {
      host_.send(std::move(packet), next_hop, Time{});
    }
  }

  void on_message(const Packet& message, NodeId neighbor) override {
    const std::uint32_t round = message.payload.as<Beacon>().round;
    Route& route = routes_[index(message.source)];
    if (round > route.round) {
      route = {round, neighbor};
      host_.send(message, NodeId::broadcast, random_.up_to(kJitter));
    }
  }

  void on_link_failure(Packet packet, NodeId /*next_hop*/) override {
    host_.drop(packet, DropReason::link_failure);
  }

  // Snapshots, segments and reuse all follow from this list of the state.
  void transfer(StateArchive& archive) override { archive(routes_, random_, timer_); }

 private:
  void send_beacon() {
    Packet beacon;
    beacon.kind = PacketKind::routing;
    beacon.ttl = 1;
    beacon.size = kIpHeader + Octets{sizeof(Beacon)};
    beacon.source = self_;
    beacon.destination = NodeId::broadcast;
    beacon.payload = Payload::holding(Beacon{++routes_[index(self_)].round});
    host_.send(std::move(beacon), NodeId::broadcast, random_.up_to(kJitter));
    timer_.arm_at(host_.end_of_period(period_));
  }

  Time period_;
  RoutingHost& host_;
  NodeId self_;
  std::vector<Route> routes_;  // by destination
  RandomStream random_;
  Timer timer_;
};

class Factory final : public ProtocolFactory {
 public:
  explicit Factory(Parameters& parameters)
      : period_(parameters.seconds("gradient.period", 10, {0.1, 1e4}, "Gap between beacons")) {}

  std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const override {
    return std::make_unique<Agent>(period_, context);
  }
  std::uint8_t data_ttl() const override { return kTtl; }
  Time memory() const override { return 2 * period_; }

 private:
  Time period_;
};

}  // namespace

std::unique_ptr<ProtocolFactory> configure(Parameters& parameters) {
  return std::make_unique<Factory>(parameters);
}

}  // namespace tps::gradient
