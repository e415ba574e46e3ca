#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tps/routing/message_format.h"

namespace tps::aodv {

// Messages as ns-2 traces them, and as RFC 3561 lays them out.
class Format final : public MessageFormat {
 public:
  std::string_view trace_type() const override { return "AODV"; }
  std::string trace_tail(const Packet& message, const NodeLabels& labels) const override;
  std::uint16_t udp_port() const override { return 654; }
  void write(const Packet& message, const NodeLabels& labels, WireBytes& body) const override;
};

}  // namespace tps::aodv
