#pragma once

#include "tps/metrics/totals.h"
#include "tps/run/history/history.h"
#include "tps/run/segments/outcome.h"
#include "tps/run/segments/segment.h"

namespace tps {

// Runs the segments of a plan, round by round. In the first round each starts from its history; in
// later ones, from where the segment before it last ended. This is the iteration of
// "Accuracy-Speedup Tradeoffs for a Time-Parallel Simulation of Wireless Ad hoc Networks" by Wang,
// Turgut, Bölöni and Marinescu.
class Rounds {
 public:
  struct Segment {
    Outcome outcome;
    Reuse reuse;
    bool exact = false;   // it started from the serial run's state
    Time age{};           // how long the network had run at its beginning
    Time detailed_age{};  // how much of that was not history
    Cost chain{};         // the longest chain of work up to its end, history included
  };

  // The arguments must outlive this object.
  Rounds(const Scenario& scenario, const SearchFactory& make_search, const History& history,
         const RunContext& context);

  // Segments that are already exact are not run again.
  void run_next();

  // In place of the first round: how much of its time the store has.
  double share_stored();

  std::uint32_t done() const { return done_; }
  std::size_t exact_count() const;
  bool all_exact() const { return exact_count() == segments_.size(); }
  bool used_stand_in() const;
  const std::vector<Segment>& segments() const { return segments_; }
  Totals total() const;

  // These three are summed over the rounds.
  Cost slowest_segment() const { return slowest_segment_; }
  std::uint64_t events() const { return events_; }  // with those that were reused
  const Reuse& reuse() const { return reuse_; }

 private:
  void start_from_history();
  void start_from_predecessors();
  std::vector<SegmentTask> plan_next();
  std::vector<Team::Parts> run_tasks(std::span<const SegmentTask> tasks);

  const Scenario& scenario_;
  const SearchFactory& make_search_;
  const History& history_;
  const RunContext& context_;
  Checkpoints checkpoints_;

  std::vector<Segment> segments_;
  std::vector<std::size_t> due_;  // the segments of the current round
  std::vector<Packed> end_states_;
  std::uint32_t done_ = 0;
  Cost slowest_segment_{};
  std::uint64_t events_ = 0;
  Reuse reuse_;
};

}  // namespace tps
