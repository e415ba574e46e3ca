#pragma once

#include "tps/wired/topology.h"

namespace tps::wired {

using Path = std::vector<ChannelIndex>;

// Paths of the fewest hops. All that lead to one part form a tree, as if each router had a table.
class ShortestPaths {
 public:
  explicit ShortestPaths(const Topology& topology);

  // Nothing if there is none. Hosts do not forward. Calls with one `to` in a row share a search.
  std::optional<Path> between(PartIndex from, PartIndex to);

 private:
  void begin_search(PartIndex to);
  void search_on();

  const Topology& topology_;
  std::vector<std::vector<ChannelIndex>> relayed_into_;  // by part: channels from routers
  std::vector<std::vector<ChannelIndex>> out_of_;
  // The search from the destination, which goes only as far as it must.
  std::vector<PartIndex> found_;
  std::size_t searched_ = 0;
  std::vector<std::optional<std::uint32_t>> place_in_found_;  // by part
  std::vector<ChannelIndex> next_hop_;                        // by part
};

}  // namespace tps::wired
