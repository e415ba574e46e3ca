#pragma once

#include <span>
#include <vector>
#include "tps/wired/update/drop_tail.h"
#include "tps/wired/update/log_codec.h"
#include "tps/wired/update/outlet.h"
#include "tps/wired/update/page.h"

namespace tps::wired {

// Simulates a feed-forward network one queue at a time, and writes a journal: the primary phase of
// "Updateable Simulations" by Ferenci and others. Its records are those of
// Network. Taking the queues in turn is what makes their logs cheap to write.
class PrimaryPhase {
 public:
  struct Written {
    Page page;
    std::vector<Bytes> logs;  // by link
    Totals totals;
    std::uint64_t events = 0;
  };

  // The blueprint must outlive it.
  PrimaryPhase(const Blueprint& blueprint, Time duration, Time start, const Backlog& backlog);

  Written write_page(Time end, std::uint32_t blocks);
  Backlog backlog() const;

 private:
  void run_block(std::size_t block, Written& written);
  Page::Cell serve(std::uint32_t link, std::span<const Arrival> arrivals);

  std::size_t link_count_;
  Time now_;
  Flowchart chart_;
  LogCodec codec_{chart_};
  Sources sources_;
  Outlet outlet_;
  std::vector<DropTail> queues_;
};

}  // namespace tps::wired
