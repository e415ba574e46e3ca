#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tps/kernel/time.h"

namespace tps {

// Which traces the user has asked for.
struct TraceRequest {
  bool any() const { return ns2_file || pcap_file; }

  std::optional<std::string> ns2_file;
  std::optional<std::string> pcap_file;
  bool with_mac_lines = false;
  Interval window{Time{}, kNever};
  std::vector<std::string> nodes;  // by default all
};

}  // namespace tps
