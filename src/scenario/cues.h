#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tps/kernel/ids.h"
#include "tps/kernel/time.h"

namespace tps {

// An input that cannot matter before its time: a leg of movement, or the start or stop of a flow.
struct Cue {
  Time time{};
  std::uint64_t hash = 0;       // of all that it says
  NodeId node = NodeId::none;   // whom it concerns; none for a group of cues
  NodeId other = NodeId::none;  // the far end of a flow

  auto operator<=>(const Cue&) const = default;
};

// Stands for inputs so that a later run can tell from when on its own are different. Past the first
// thousands, consecutive cues are merged, so the list stays short however long a trace is.
class CueList {
 public:
  CueList() = default;
  // Takes what cues() gave. Nothing may be added to it.
  explicit CueList(std::vector<Cue> cues) : cues_(std::move(cues)) {}

  // In any order, but none may be earlier than a cue of an earlier call.
  void add(std::vector<Cue> cues);

  std::span<const Cue> cues() const { return cues_; }
  Digest digest() const { return Digest().add_all<Cue>(cues_); }
  // Before this cue's time both lists say the same. Nothing if they are equal.
  std::optional<Cue> first_difference(const CueList& other) const;

 private:
  std::vector<Cue> cues_;
  std::uint64_t added_ = 0;
};

}  // namespace tps
