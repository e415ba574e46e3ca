#include "tps/kernel/controller.h"

#include <algorithm>

namespace tps {

Time SubstitutionRule::next_change(Time time) const {
  Time next = has_conditions() ? time - time % check + check : kNever;
  if (time < window.begin) {
    return std::min(next, window.begin);
  }
  if (time < window.end && period != kNever) {
    const Time phase = (time - window.begin) % period;
    next = std::min(next, time - phase + (phase < length ? std::min(length, period) : period));
  }
  return time < window.end ? std::min(next, window.end) : kNever;
}

Digest digest_of(const SubstitutionRules& rules) {
  Digest digest;
  for (const SubstitutionRule& rule : rules) {
    digest.add(rule.window).add(rule.period).add(rule.length).add(rule.check);
    digest.add(rule.packets_per_second_below.value_or(-1));
    if (rule.outside) {
      digest.add_all(std::span(&*rule.outside, 1));
    }
    if (rule.parts) {
      digest.add_all<std::uint32_t>(*rule.parts);
    }
  }
  return digest;
}

Controller::Controller(Scheduler& scheduler, SubstitutionRules rules, SubstitutableParts& parts)
    : rules_(std::move(rules)),
      parts_(parts),
      watches_(rules_.size()),
      timer_(scheduler, {ComponentId::root, 0, EventClass::completion},
             call<&Controller::act>(this)) {
  timer_.arm_at(scheduler.now());
}

template <class Visit>
void Controller::for_each_part(const SubstitutionRule& rule, const Visit& visit) const {
  const std::size_t count = rule.parts ? rule.parts->size() : parts_.part_count();
  for (std::uint32_t number = 0; number < count; ++number) {
    visit(rule.parts ? (*rule.parts)[number] : number);
  }
}

std::vector<Controller::Watch>& Controller::watches_of(std::size_t rule) {
  watches_[rule].resize(rules_[rule].has_conditions() ? parts_.part_count() : 0);
  return watches_[rule];
}

void Controller::check(std::size_t number) {
  const SubstitutionRule& rule = rules_[number];
  std::vector<Watch>& watches = watches_of(number);
  for_each_part(rule, [&](std::uint32_t part) {
    Watch& watch = watches[part];
    const std::uint64_t packets = parts_.packets_handled(part);
    const double load =
        static_cast<double>(packets - watch.packets_before) / to_seconds(rule.check);
    // At time 0 no load has been seen yet.
    const bool quiet = !rule.packets_per_second_below ||
                       (timer_.now() > Time{} && load < *rule.packets_per_second_below);
    watch = {packets, quiet && (!rule.outside || parts_.is_outside(part, *rule.outside))};
  });
}

void Controller::act() {
  const Time now = timer_.now();
  std::vector<Fidelity> wanted(parts_.part_count(), Fidelity::detailed);
  for (std::size_t number = 0; number < rules_.size(); ++number) {
    const SubstitutionRule& rule = rules_[number];
    if (rule.has_conditions() && now % rule.check == Time{} && now < rule.window.end) {
      check(number);
    }
    if (rule.scheduled_at(now)) {
      for_each_part(rule, [&](std::uint32_t part) {
        if (!rule.has_conditions() || watches_of(number)[part].holds) {
          wanted[part] = Fidelity::abstract;
          used_stand_in_ = true;
        }
      });
    }
    timer_.arm_no_later_than(rule.next_change(now));
  }
  for (std::uint32_t part = 0; part < wanted.size(); ++part) {
    parts_.substitute(part, wanted[part]);
  }
}

// The parts' running counts are statistics, and start again in a loaded network. So what is saved
// is the count since the last check.
void Controller::transfer(StateArchive& archive) {
  struct Saved {
    std::uint64_t packets_since = 0;
    std::uint64_t holds = 0;
  };
  std::vector<Saved> saved;
  const auto for_each_watch = [&](const auto& visit) {
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      if (rules_[rule].has_conditions()) {
        for_each_part(rules_[rule],
                      [&](std::uint32_t part) { visit(watches_of(rule)[part], part); });
      }
    }
  };
  for_each_watch([&](const Watch& watch, std::uint32_t part) {
    saved.push_back({parts_.packets_handled(part) - watch.packets_before, watch.holds ? 1U : 0U});
  });
  const std::uint64_t own_rules = saved.empty() ? 0 : digest_of(rules_).low_bits();
  std::uint64_t saved_rules = own_rules;
  archive(saved_rules, saved);
  if (archive.loading() && saved_rules == own_rules) {
    std::size_t next = 0;
    for_each_watch([&](Watch& watch, std::uint32_t part) {
      watch = {parts_.packets_handled(part) - saved.at(next).packets_since,
               saved.at(next).holds != 0};
      ++next;
    });
  }
}

}  // namespace tps
