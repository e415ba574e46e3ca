#pragma once

#include <span>

#include "tps/wired/topology.h"

namespace tps::wired {

// What the links and ports of one scope can be joined to.
class Terminals {
 public:
  // `name` is relative to the scope: "r", "host.3" or "region.2.up".
  void add(std::string name, End end, const Origin& declared_at, bool must_be_used);
  // In the order in which they were added. Throws InputError if nothing matches.
  std::vector<End> use(const std::string& pattern, const Origin& origin);
  // A part with no copies matches, but yields nothing.
  void add_empty(const std::string& part) { empty_parts_.push_back(part); }
  // Throws InputError for a port that leads nowhere.
  void reject_dangling() const;

 private:
  struct Terminal {
    std::string name;
    End end;
    Origin declared_at;
    bool dangling;
  };

  std::vector<Terminal> terminals_;
  std::vector<std::string> empty_parts_;
};

// Pairs the two sides of a link. Each end of the smaller side takes an equal, consecutive share of
// the larger. Throws InputError unless they divide evenly.
std::vector<std::pair<End, End>> pair_ends(std::span<const End> from, std::span<const End> to,
                                           const Origin& origin);

}  // namespace tps::wired
