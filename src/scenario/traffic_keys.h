#pragma once

#include "tps/kernel/parameters.h"
#include "tps/scenario/flow.h"
#include "tps/scenario/text_file.h"

namespace tps {

// The [traffic] table and the [[flow]] tables. Both steps throw InputError.
class TrafficKeys {
 public:
  TrafficKeys(Parameters& parameters, Seed seed, const Warn& warn);

  Seed seed() const { return seed_; }
  // A traffic file can also switch nodes of the movement on and off.
  std::vector<Flow> load(Movement& movement, const Warn& warn) const;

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
  std::vector<Flow> generate(const Movement& movement) const;

  Seed seed_;
  std::optional<NamedFile> file_;
  std::uint32_t generated_count_ = 0;
  Origin generated_origin_;
  Flow generated_pattern_;
  Interval start_window_;
  std::vector<ListedFlow> listed_;
};

}  // namespace tps
