#pragma once

#include <optional>
#include <vector>

#include "tps/kernel/scheduler.h"
#include "tps/kernel/substitution.h"
#include "tps/kernel/units.h"

namespace tps {

struct Rectangle {
  Metres left;
  Metres bottom;
  Metres right;
  Metres top;
};

// When some parts of a network give their place to their stand-ins. All its conditions must hold.
// As it is constructed, it makes everything abstract for ever.
struct SubstitutionRule {
  std::optional<std::vector<std::uint32_t>> parts;  // ascending; by default all
  Interval window{Time{}, kNever};
  // From the window's beginning: for `length` out of every `period`.
  Time period = kNever;
  Time length = kNever;
  // These two are looked at on every multiple of `check`.
  std::optional<Rectangle> outside;
  std::optional<double> packets_per_second_below;
  Time check = kNever;

  bool has_conditions() const { return outside || packets_per_second_below; }
  bool scheduled_at(Time time) const {
    return window.contains(time) && (time - window.begin) % period < length;
  }
  // The first instant after `time` at which its verdict may change.
  Time next_change(Time time) const;
};

// A part is abstract while any rule says so.
using SubstitutionRules = std::vector<SubstitutionRule>;

Digest digest_of(const SubstitutionRules& rules);

// The parts of a network that have stand-ins, numbered from 0.
class SubstitutableParts {
 public:
  virtual std::uint32_t part_count() const = 0;
  // Does nothing if the part has that form already.
  virtual void substitute(std::uint32_t part, Fidelity fidelity) = 0;
  // A running count.
  virtual std::uint64_t packets_handled(std::uint32_t part) const = 0;
  virtual bool is_outside(std::uint32_t /*part*/, const Rectangle& /*area*/) { return false; }

 protected:
  ~SubstitutableParts() = default;
};

// Swaps parts as the rules say, before anything else happens at that instant. It also acts at the
// instant at which it is made, so a snapshot that was taken under other rules goes on under these.
class Controller final : public Component {
 public:
  // `parts` is not used before the scheduler runs.
  Controller(Scheduler& scheduler, SubstitutionRules rules, SubstitutableParts& parts);

  bool used_stand_in() const { return used_stand_in_; }
  void transfer(StateArchive& archive) override;

 private:
  // One part under one rule that has conditions.
  struct Watch {
    std::uint64_t packets_before = 0;  // at the last check
    bool holds = false;
  };

  template <class Visit>
  void for_each_part(const SubstitutionRule& rule, const Visit& visit) const;
  std::vector<Watch>& watches_of(std::size_t rule);
  void check(std::size_t number);
  void act();

  SubstitutionRules rules_;
  SubstitutableParts& parts_;
  std::vector<std::vector<Watch>> watches_;  // by rule, and then by part
  bool used_stand_in_ = false;
  Timer timer_;
};

}  // namespace tps
