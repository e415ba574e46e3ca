#include "tps/scenario/stored_trace.h"

#include <future>
#include <mutex>

#include "tps/scenario/trace_codec.h"

namespace tps {
namespace {

constexpr const char* kIndexName = "index";

using PutSpan = std::function<void(std::size_t number, Packed)>;
using GetSpan = std::function<Packed(std::size_t number)>;

FileWarning without_file(const std::string& warning, std::span<const std::string> files) {
  for (std::uint32_t file = 0; file < files.size(); ++file) {
    if (warning.starts_with(files[file] + ":")) {
      return {file, warning.substr(files[file].size())};
    }
  }
  return {static_cast<std::uint32_t>(files.size()), warning};
}

void repeat_warnings(const TraceIndex& index, const TraceRecipe& recipe, const Warn& warn) {
  for (const FileWarning& warning : index.warnings) {
    warn((warning.file < recipe.files.size() ? recipe.files[warning.file] : "") + warning.rest);
  }
}

// While the recipe makes a span, another thread packs the one before.
TraceIndex follow(const TraceRecipe& recipe, const PutSpan& put) {
  TraceIndex index;
  OutlineBuilder outline;
  const auto digest = [&](const Span& span, std::vector<std::string> new_names) {
    outline.add(span, std::move(new_names));
    put(index.span_ends.size(), encode(span));
    index.span_ends.push_back(span.time.end);
  };
  std::future<void> under_way;
  index.notes = recipe.make(
      [&](const std::string& warning) {
        index.warnings.push_back(without_file(warning, recipe.files));
      },
      [&](Span span, std::vector<std::string> new_names) {
        if (under_way.valid()) {
          under_way.get();
        }
        const bool is_last = span.time.end == kAllTime.end;
        under_way = std::async(is_last ? std::launch::deferred : std::launch::async, digest,
                               std::move(span), std::move(new_names));
      });
  under_way.get();
  index.nodes_of_tracks = outline.nodes_of_tracks();
  index.outline = std::move(outline).finish(index.nodes_of_tracks);
  return index;
}

// Unpacks each span once for all who use it at a time.
class SpanShelf {
 public:
  SpanShelf(std::vector<Time> ends, std::vector<NodeId> nodes_of_tracks, GetSpan get)
      : ends_(std::move(ends)),
        nodes_of_tracks_(std::move(nodes_of_tracks)),
        get_(std::move(get)),
        slots_(ends_.size()) {}

  // Throws DamagedData.
  std::shared_ptr<const Span> at(Time time) {
    const std::size_t number =
        std::upper_bound(ends_.begin(), ends_.end() - 1, time) - ends_.begin();
    const std::scoped_lock slot_lock(slots_[number].mutex);
    std::shared_ptr<const Span> span = slots_[number].span.lock();
    if (!span) {
      const Interval interval{number == 0 ? kAllTime.begin : ends_[number - 1], ends_[number]};
      span = std::make_shared<const Span>(decode_span(get_(number), interval, nodes_of_tracks_));
      slots_[number].span = span;
      const std::scoped_lock latest_lock(latest_mutex_);
      latest_ = span;
    }
    return span;
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::weak_ptr<const Span> span;
  };

  std::vector<Time> ends_;
  std::vector<NodeId> nodes_of_tracks_;
  GetSpan get_;
  std::vector<Slot> slots_;
  std::mutex latest_mutex_;
  std::shared_ptr<const Span> latest_;  // for those who ask again and again, and hold nothing
};

Movement::SpanSource shelve(TraceIndex& index, GetSpan get) {
  const auto shelf = std::make_shared<SpanShelf>(std::move(index.span_ends),
                                                 std::move(index.nodes_of_tracks), std::move(get));
  return [shelf](Time time) { return shelf->at(time); };
}

// Stored spans, and what stands in for them once one has turned out damaged.
class GuardedSpans {
 public:
  GuardedSpans(Movement::SpanSource stored, TraceRecipe recipe, StageStore store, EntryKey key)
      : stored_(std::move(stored)),
        recipe_(std::move(recipe)),
        store_(std::move(store)),
        key_(std::move(key)) {}

  std::shared_ptr<const Span> at(Time time) {
    try {
      return stored_(time);
    } catch (const DamagedData& damage) {
      const std::scoped_lock lock(mutex_);
      if (!remade_) {
        store_.report_damage(key_, damage);
        remade_ = trace_in_memory(recipe_, [](const std::string&) {}).movement;
      }
      return remade_->span_at(time);
    }
  }

 private:
  Movement::SpanSource stored_;
  TraceRecipe recipe_;
  StageStore store_;
  EntryKey key_;
  std::mutex mutex_;
  std::optional<Movement> remade_;
};

}  // namespace

Trace trace_in_memory(const TraceRecipe& recipe, const Warn& warn) {
  const auto spans = std::make_shared<std::vector<Packed>>();
  TraceIndex index =
      follow(recipe, [&](std::size_t, Packed span) { spans->push_back(std::move(span)); });
  repeat_warnings(index, recipe, warn);
  Movement::SpanSource source =
      shelve(index, [spans](std::size_t number) { return (*spans)[number]; });
  return {Movement(std::move(index.outline), std::move(source)), index.notes};
}

Trace stored_trace(const TraceRecipe& recipe, const Digest& inputs, const StageStore& store,
                   const Warn& warn) {
  const EntryKey key = StageStore::key("traces", inputs);
  std::optional<Trace> trace;
  const auto open = [&](const std::shared_ptr<const Entry>& entry) {
    TraceIndex index = decode_index(entry->get(kIndexName));
    repeat_warnings(index, recipe, warn);
    const auto spans = std::make_shared<GuardedSpans>(
        shelve(index, [entry](std::size_t number) { return entry->get(std::to_string(number)); }),
        recipe, store, key);
    trace = {Movement(std::move(index.outline), [spans](Time time) { return spans->at(time); }),
             index.notes};
  };
  if (!store.read(key, open)) {
    const std::filesystem::path file = recipe.files.empty() ? "switched nodes" : recipe.files[0];
    store.write(key, file.filename(), [&](EntryBuilder& entry) {
      const auto put = [&](std::size_t number, const Packed& span) {
        entry.put(std::to_string(number), span);
      };
      entry.put(kIndexName, encode(follow(recipe, put)));
    });
    store.read(key, open);
  }
  return trace ? *trace : trace_in_memory(recipe, warn);
}

}  // namespace tps
