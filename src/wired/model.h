#pragma once

#include "tps/wired/routes.h"

namespace tps::wired {

// A wired network, with the routes of its flows once plan_for() has been called.
class Model {
 public:
  // Declares and expands [network], [define] and [part]. Throws InputError.
  explicit Model(Parameters& parameters);

  // Throws InputError.
  void plan_for(const Workload& workload) { routes_ = plan_routes(topology_, workload); }

  const Topology& topology() const { return topology_; }
  const Routes& routes() const { return routes_; }
  // The nodes that flows can name.
  Movement hosts() const;
  // Of the sub-networks that have stand-ins, by number.
  std::vector<std::string> subnet_paths() const;
  // How long its queues take to forget how they started.
  Time memory() const;

  // Of what a snapshot's layout depends on, and of that with rates and delays.
  Digest structure_digest() const;
  Digest digest_without_limits() const;

 private:
  Topology topology_;
  Routes routes_;
};

}  // namespace tps::wired
