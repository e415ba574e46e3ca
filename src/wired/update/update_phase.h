#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>
#include "tps/wired/update/drop_tail.h"
#include "tps/wired/update/log_codec.h"
#include "tps/wired/update/outlet.h"
#include "tps/wired/update/page.h"

namespace tps::wired {

// The first packet that did not do what the journal says, and why.
struct Divergence {
  enum class Cause { flow, queue_limit, timing };

  Time time{};
  Cause cause{};
  NodeId from{};  // the tags of the ends of the flow or link
  NodeId to{};
};

// Derives a run from the journal of a similar one: the paper's update phase. Only differences
// travel between queues, as recorded arrivals that are cancelled and new ones that are added. A
// queue that none reaches, and whose witnesses allow it, skips a whole block.
class UpdatePhase {
 public:
  // A link's log for the current page, by its number in the recorded blueprint.
  using ReadLog = std::function<Bytes(std::uint32_t link)>;

  // How many events were looked at one by one, and what became of them.
  struct Effort {
    std::uint64_t tested = 0;
    std::uint64_t cancelled = 0;
    std::uint64_t added = 0;
  };

  // Begins at the start of `first`, where the own network's state is `backlog`. The blueprints must
  // outlive it, and their joint flowchart must be feed-forward.
  UpdatePhase(const Blueprint& own, const Blueprint& recorded, Time duration,
              const Backlog& backlog, const Page& first);

  // Pages must follow each other without a gap. `totals` are the page's. Throws DamagedData.
  Effort apply(const Page& page, Totals totals, const ReadLog& read_log);

  // These two are at the end of the last page, and of all pages so far.
  Backlog backlog() const;
  Totals take_totals();
  const std::optional<Divergence>& divergence() const { return divergence_; }

 private:
  struct Queue {
    std::uint32_t recorded_link = Flowchart::kNone;
    bool follows_record = true;  // then `own` is not kept up
    DropTail own;
    std::optional<Bytes> log;
  };

  void take_differences(const Flowchart::Stage& stage, Time end);
  bool can_skip(std::uint32_t stage, const Page::Cell& cell) const;
  std::span<const Arrival> read_cell(Queue& queue, const Page& page, std::size_t block,
                                     const ReadLog& read_log);
  void replay(std::uint32_t stage, std::span<const Arrival> recorded);
  void note_divergence(const Arrival& arrival, Divergence::Cause cause);
  void add_recorded(Totals totals);

  std::size_t link_count_;
  Flowchart chart_;
  Flowchart recorded_chart_;
  LogCodec codec_{recorded_chart_};
  std::vector<std::uint32_t> joint_lane_;   // by the lane of the recorded flowchart
  std::vector<Queue> queues_;               // by stage
  std::array<Sources, 2> changed_sources_;  // by side
  Outlet added_;
  Outlet cancelled_;
  Totals recorded_totals_;
  Backlog recorded_backlog_;
  std::optional<Divergence> divergence_;

  // Of the stage and block at hand.
  std::vector<Arrival> added_here_;
  std::vector<Arrival> cancelled_here_;
  std::vector<Arrival> recorded_here_;
  DropTail recorded_queue_;
};

}  // namespace tps::wired
