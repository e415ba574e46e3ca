#include "tps/run/history/history_store.h"

#include <fmt/core.h>

#include "tps/schemas/history_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

using Nanoseconds = std::chrono::nanoseconds;

constexpr const char* kIndex = "index";

std::string state_name(std::size_t segment) {
  return fmt::format("state/{:04}", segment);
}

Packed encode_index(const History& history) {
  std::vector<std::int64_t> ages;
  std::vector<std::int64_t> chains;
  for (const SegmentStart& start : history.starts) {
    ages.push_back(start.age.count());
    chains.push_back(std::chrono::round<Nanoseconds>(start.chain).count());
  }
  flatbuffers::FlatBufferBuilder builder;
  const auto root = schema::CreateHistoryDirect(
      builder, &history.cuts, &ages, &chains, std::chrono::round<Nanoseconds>(history.cpu).count());
  return pack(finish_flatbuffer(builder, root, schema::HistoryIdentifier()));
}

// Without the states.
History decode_index(const Packed& index, std::uint32_t segments) {
  const Bytes bytes = unpack(index);
  const auto& table = verified_flatbuffer<schema::History>(bytes, schema::HistoryIdentifier());
  if (table.cuts()->size() != segments + 1 || table.ages_ns()->size() != segments ||
      table.chain_ns()->size() != segments) {
    throw DamagedData("a history is of another number of segments");
  }
  History history{.cuts = {table.cuts()->begin(), table.cuts()->end()},
                  .cpu = Nanoseconds(table.cpu_ns())};
  for (std::uint32_t segment = 0; segment < segments; ++segment) {
    history.starts.push_back({.age = Time(table.ages_ns()->Get(segment)),
                              .chain = Nanoseconds(table.chain_ns()->Get(segment))});
  }
  return history;
}

}  // namespace

std::optional<History> read_history(const EntryKey& key, std::uint32_t segments,
                                    const RunContext& context) {
  Team::Parts values = context.team.on_leader([&] {
    Team::Parts found;
    const bool sound = context.store.read(key, [&](const std::shared_ptr<const Entry>& entry) {
      for (std::size_t segment = 0; segment < segments; ++segment) {
        found.push_back(entry->get(state_name(segment)).frame);
      }
      found.push_back(entry->get(kIndex).frame);
      decode_index({found.back()}, segments);
    });
    return sound ? std::move(found) : Team::Parts();
  });
  if (values.empty()) {
    return std::nullopt;
  }
  History history = decode_index({values.back()}, segments);
  for (std::size_t segment = 0; segment < segments; ++segment) {
    history.starts[segment].state = {std::move(values[segment])};
  }
  return history;
}

void write_history(const EntryKey& key, const std::string& made_for, const History& history,
                   const RunContext& context) {
  context.team.tell_leader([&] {
    context.store.write(key, made_for, [&](EntryBuilder& entry) {
      entry.put(kIndex, encode_index(history));
      for (std::size_t segment = 0; segment < history.starts.size(); ++segment) {
        entry.put(state_name(segment), history.starts[segment].state);
      }
    });
  });
}

}  // namespace tps
