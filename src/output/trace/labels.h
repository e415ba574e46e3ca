#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tps/routing/message_format.h"
#include "tps/scenario/workload.h"

namespace tps {

// What traces call the nodes and the agents of flows.
class Labels final : public NodeLabels {
 public:
  // The rank of a flow's two agents among those of their nodes.
  struct Ports {
    std::uint32_t source = 0;
    std::uint32_t destination = 0;
  };

  explicit Labels(const Workload& workload);

  // The user's id. What would split a line into other fields is written as %XX.
  std::string_view name(NodeId node) const override {
    return node == NodeId::broadcast ? std::string_view("-1") : names_[index(node)];
  }
  // The ids themselves if all are numbers, and else their ranks.
  std::uint32_t number(NodeId node) const {
    return node == NodeId::broadcast ? index(node) : numbers_[index(node)];
  }
  // From 10.0.0.1 for number 0.
  std::uint32_t ip_address(NodeId node) const override {
    return node == NodeId::broadcast ? index(node) : 0x0a00'0001 + number(node);
  }

  Ports ports(ComponentId flow) const;

 private:
  std::vector<std::string> names_;
  std::vector<std::uint32_t> numbers_;
  std::unordered_map<ComponentId, Ports> ports_;
};

}  // namespace tps
