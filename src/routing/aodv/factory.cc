#include "tps/routing/aodv/agent.h"
#include "tps/routing/aodv/format.h"

namespace tps::aodv {
namespace {

class Factory final : public ProtocolFactory {
 public:
  explicit Factory(Parameters& parameters) : config_(parameters) {}

  std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const override {
    return std::make_unique<Agent>(config_, context);
  }

  std::uint8_t data_ttl() const override { return config_.network_diameter; }

  // Routes are soon forgotten, but their sequence numbers and hop counts shape later discoveries.
  Time memory() const override { return 40 * config_.active_route_timeout; }

  Time longest_discovery() const override { return config_.buffer_timeout; }

  std::unique_ptr<MessageFormat> message_format() const override {
    return std::make_unique<Format>();
  }

 private:
  Config config_;
};

}  // namespace

std::unique_ptr<ProtocolFactory> configure(Parameters& parameters) {
  return std::make_unique<Factory>(parameters);
}

}  // namespace tps::aodv
