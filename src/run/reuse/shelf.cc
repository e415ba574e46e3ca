#include "tps/run/reuse/shelf.h"

#include <fmt/format.h>
#include <algorithm>
#include <set>

namespace tps {

std::vector<EntryKey> Shelf::candidates(std::size_t others) const {
  std::vector<EntryKey> keys = store_.members(stage_, family_);
  std::stable_partition(keys.begin(), keys.end(),
                        [&](const EntryKey& key) { return inputs_of(key) == own_inputs_; });
  std::set<std::string> runs{own_inputs_};
  std::vector<EntryKey> chosen;
  for (EntryKey& key : keys) {
    const std::string run(inputs_of(key));
    if (runs.size() <= others || runs.contains(run)) {
      runs.insert(run);
      chosen.push_back(std::move(key));
    }
  }
  return chosen;
}

std::string_view Shelf::inputs_of(const EntryKey& key) {
  return std::string_view(key.name).substr(0, key.name.find('-'));
}

bool Shelf::should_seal() const {
  return life_.wall() - last_sealed_ > work_at_risk(life_.wall());
}

void Shelf::seal(const std::string& run_name, const Bytes& manifest) {
  if (!waiting_.empty() && !failed_) {
    const std::uint64_t content = Digest().add_all<std::uint8_t>(manifest).low_bits();
    failed_ = !store_.write({stage_, family_, fmt::format("{}-{:016x}", own_inputs_, content)},
                            run_name, [&](EntryBuilder& entry) {
                              for (const auto& [name, value] : waiting_) {
                                entry.put(name, value);
                              }
                              entry.put_manifest(pack(manifest));
                            });
  }
  waiting_.clear();
  last_sealed_ = life_.wall();
}

Cost work_at_risk(Cost so_far) {
  return std::clamp(so_far / 10, Cost(0.4), Cost(60));
}

}  // namespace tps
