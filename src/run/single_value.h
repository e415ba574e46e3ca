#pragma once

#include <optional>

#include "tps/run/context.h"

namespace tps {

// For entries that hold one value. The leader reads and writes for all.

inline constexpr const char* kOnlyValue = "value";

// Nothing if the entry is missing or damaged.
template <class Decode>
auto read_value(const EntryKey& key, const Decode& decode, const RunContext& context) {
  const Team::Parts found = context.team.on_leader([&] {
    Team::Parts values;
    context.store.read(key, [&](const std::shared_ptr<const Entry>& entry) {
      Bytes bytes = unpack(entry->get(kOnlyValue));
      decode(bytes);
      values.push_back(std::move(bytes));
    });
    return values;
  });
  return found.empty() ? std::nullopt : std::optional(decode(found.front()));
}

inline void write_value(const EntryKey& key, const std::string& made_for, const Bytes& bytes,
                        const RunContext& context) {
  context.team.tell_leader([&] {
    context.store.write(key, made_for,
                        [&](EntryBuilder& entry) { entry.put(kOnlyValue, pack(bytes)); });
  });
}

}  // namespace tps
