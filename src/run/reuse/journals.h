#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>
#include "tps/run/context.h"
#include "tps/run/reuse/shelf.h"
#include "tps/run/segments/outcome.h"
#include "tps/wired/update/primary_phase.h"

namespace tps {

// The stored journals that a wired run can draw on, and the pages that it adds.
class Journals {
 public:
  // Of one blueprint. Several runs may have written it, and it may have gaps.
  struct Journal {
    struct Place {
      EntryKey entry;
      std::size_t number = 0;
      Time end{};
    };

    std::string run_name;
    wired::Blueprint blueprint;
    std::map<Time, Place> pages;  // by their beginning
    double likely_share = 0;      // of a page's events that would be kept
  };

  struct OpenPage {
    wired::Page page;
    Outcome outcome;
    std::function<Bytes(std::uint32_t link)> read_log;
  };

  // The arguments must outlive it.
  Journals(const wired::Blueprint& own, const std::string& run_name, Time duration,
           const StageStore& store);

  // The most promising come first. All their pages end within the duration.
  const std::vector<Journal>& stored() const { return stored_; }
  // Throws DamagedData, as does its read_log. Call discard_open_entry() then.
  OpenPage open(const Journal::Place& place);
  void discard_open_entry(const DamagedData& damage);

  void add(const wired::PrimaryPhase::Written& written, Cost cpu);
  void seal();

 private:
  void read_manifest(const EntryKey& key, const Bytes& bytes,
                     std::map<std::string, Journal>& by_inputs) const;

  const wired::Blueprint& own_;
  const std::string& run_name_;
  Time duration_;
  const StageStore& store_;
  Shelf shelf_;
  std::vector<Journal> stored_;
  std::optional<EntryKey> open_key_;
  std::shared_ptr<const Entry> open_entry_;  // null if it is gone
  std::vector<Interval> own_pages_;          // that wait on the shelf
};

}  // namespace tps
