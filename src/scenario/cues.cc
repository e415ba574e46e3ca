#include "tps/scenario/cues.h"

#include <algorithm>

namespace tps {

void CueList::add(std::vector<Cue> cues) {
  constexpr std::uint64_t kKeptSingly = 8192;
  constexpr std::uint64_t kCuesPerGroup = 1024;
  std::ranges::sort(cues);
  for (const Cue& cue : cues) {
    if (added_ < kKeptSingly) {
      cues_.push_back(cue);
    } else {
      if (added_ % kCuesPerGroup == 0) {
        cues_.push_back({cue.time});
      }
      cues_.back().hash = mix(cues_.back().hash + mix(cue.time.count())) + cue.hash;
    }
    ++added_;
  }
}

std::optional<Cue> CueList::first_difference(const CueList& other) const {
  const auto [ours, theirs] = std::ranges::mismatch(cues_, other.cues_);
  if (ours == cues_.end()) {
    return theirs == other.cues_.end() ? std::nullopt : std::optional(*theirs);
  }
  return theirs == other.cues_.end() || ours->time <= theirs->time ? *ours : *theirs;
}

}  // namespace tps
