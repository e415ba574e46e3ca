#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/formats/options.h"
#include "tps/scenario/random_flows.h"
#include "tps/scenario/workload.h"

namespace tps {

// The [traffic] table and the [[flow]] tables. Both steps throw InputError.
class TrafficKeys {
 public:
  TrafficKeys(Parameters& parameters, Seed seed, bool reads_files, const Warn& warn);

  // A traffic file can also switch nodes of the movement on and off.
  void add_to(Workload& workload, const StageStore& store, const Warn& warn) const;

 private:
  struct End {
    std::optional<std::string> name;
    Origin origin;
  };

  struct ListedFlow {
    Flow flow;
    End from;
    End to;
  };

  void declare_generator(Parameters& parameters);
  static ListedFlow declare_flow(Parameters& parameters, const std::string& prefix);
  static std::vector<NodeId> nodes_at(const End& end, const Movement& movement);
  static void add_listed(const ListedFlow& listed, Workload& workload);

  Seed seed_;
  std::optional<TrafficFile> file_;
  RandomFlows generated_;
  bool misses_traffic_ = false;
  std::vector<ListedFlow> listed_;
};

}  // namespace tps
