#include "tps/routing/dsdv/agent.h"
#include "tps/routing/dsdv/format.h"

namespace tps::dsdv {
namespace {

class Factory final : public ProtocolFactory {
 public:
  explicit Factory(Parameters& parameters) : config_(parameters) {}

  std::unique_ptr<RoutingProtocol> create(const RoutingContext& context) const override {
    return std::make_unique<Agent>(config_, context);
  }

  std::uint8_t data_ttl() const override { return config_.ttl; }

  // Settling times shrink with each sequence number, until triggered updates take over.
  Time memory() const override { return 25 * config_.period; }

  double table_bytes(std::uint32_t node_count) const override {
    return (Table::bytes_per_entry() + sizeof(Time)) * node_count * node_count;
  }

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

}  // namespace tps::dsdv
