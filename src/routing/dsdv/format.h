#pragma once

#include "tps/routing/dsdv/rank.h"
#include "tps/routing/message_format.h"

namespace tps::dsdv {

// DSDV has no standard layout. An entry is a destination, a metric and a sequence number.
class Format final : public MessageFormat {
 public:
  void write(const Packet& update, const NodeLabels& labels, WireBytes& body) const override {
    const std::span<const Payload::Word> offers = update.payload.words();
    for (std::size_t node = 0; node < offers.size(); ++node) {
      if (const Rank offer(offers[node]); offer.known()) {
        body.word(labels.ip_address(node_at(node)));
        body.word(offer.finite() ? offer.metric() - 1 : kInfinity).word(offer.sequence());
      }
    }
  }
};

}  // namespace tps::dsdv
