#include "tps/store/upkeep.h"

#include <algorithm>
#include <functional>

#include "tps/store/format_mark.h"
#include "tps/store/label.h"
#include "tps/store/layout.h"

namespace tps {
namespace {

namespace fs = std::filesystem;
using Health = EntryReport::Health;

// Users name folders by hashes too. Of an entry whose label is lost, only the store's files are
// left.
bool is_entry(const fs::directory_entry& item) {
  if (!is_entry_name(item.path().filename().string()) || !is_real_folder(item)) {
    return false;
  }
  std::error_code unreadable;
  const bool has_label = fs::exists(item.path() / kLabelFile, unreadable);
  return has_label || unreadable ||
         (fs::exists(item.path() / "CURRENT", unreadable) &&
          !fs::exists(item.path() / "IDENTITY", unreadable) &&  // any other RocksDB has one
          std::ranges::all_of(contents_of(item), is_own_file));
}

std::vector<EntryKey> all_keys(const fs::path& store) {
  std::vector<EntryKey> keys;
  for (const fs::directory_entry& stage : contents_of(store)) {
    if (!is_real_folder(stage)) {
      continue;
    }
    for (const fs::directory_entry& item : contents_of(stage)) {
      const std::string name = item.path().filename();
      if (is_entry(item)) {
        keys.emplace_back(stage.path().filename(), "", name);
      } else if (is_family_name(name) && is_real_folder(item)) {
        for (const fs::directory_entry& member : contents_of(item)) {
          if (is_entry(member)) {
            keys.emplace_back(stage.path().filename(), name, member.path().filename());
          }
        }
      }
    }
  }
  return keys;
}

void note_fault(EntryReport& entry, const std::function<void()>& read) {
  try {
    read();
  } catch (const DamagedData& damage) {
    const bool unreadable = dynamic_cast<const UnreadableData*>(&damage) != nullptr;
    entry.health = unreadable ? Health::unreadable : Health::damaged;
    entry.fault = damage.what();
  }
}

// Nothing if it has gone meanwhile.
std::optional<EntryReport> inspect(const Store& store, const EntryKey& key, bool verifies) {
  const fs::path folder = store.folder() / key.path();
  EntryReport entry{.key = key, .bytes = bytes_in(folder)};
  std::error_code error;
  fs::file_time_type used = fs::last_write_time(folder / kLabelFile, error);
  if (error) {
    used = fs::last_write_time(folder, error);
  }
  if (error) {
    return std::nullopt;
  }
  entry.last_use = std::chrono::file_clock::to_sys(used);
  note_fault(entry, [&] { entry.provenance = Label::read(store.folder(), key).provenance; });
  bool present = true;
  if (verifies || entry.health != Health::sound) {
    entry.health = Health::sound;
    entry.fault.clear();
    note_fault(entry, [&] { present = store.verify(key); });
  }
  return present ? std::optional(entry) : std::nullopt;
}

void remove_entry(const Store& store, EntryReport& entry, bool dry_run) {
  const auto files = contents_of(store.folder() / entry.key.path());
  if (const auto other = std::ranges::find_if_not(files, is_own_file); other != files.end()) {
    entry.kept_because = "the store did not create " + other->path().filename().string();
  } else if (const std::error_code error = dry_run ? std::error_code() : store.discard(entry.key)) {
    entry.kept_because = error.message();
  } else {
    entry.removed = true;
  }
}

void prune_entries(const Store& store, UpkeepReport& report) {
  const UpkeepRequest& request = report.request;
  const auto now = std::chrono::system_clock::now();
  std::uintmax_t bytes = 0;
  for (EntryReport& entry : report.entries) {
    if (entry.health == Health::damaged ||
        (request.longest_unused && now - entry.last_use > *request.longest_unused)) {
      remove_entry(store, entry, request.dry_run);
    }
    bytes += entry.removed ? 0 : entry.bytes;
  }
  for (auto oldest = report.entries.rbegin();
       oldest != report.entries.rend() && bytes > request.most_bytes.value_or(bytes); ++oldest) {
    if (!oldest->removed) {
      remove_entry(store, *oldest, request.dry_run);
      bytes -= oldest->removed ? oldest->bytes : 0;
    }
  }
}

}  // namespace

bool UpkeepReport::failed() const {
  const auto is_trouble = [&](const EntryReport& entry) {
    return !entry.kept_because.empty() ||
           (request.verifies && entry.health != Health::sound && !entry.removed);
  };
  return (request.verifies && mark_is_damaged) || std::ranges::any_of(entries, is_trouble);
}

std::optional<UpkeepReport> keep_up(const Store& store, const UpkeepRequest& request) {
  UpkeepReport report{store.folder(), request};
  for (const EntryKey& key : all_keys(store.folder())) {
    if (std::optional<EntryReport> entry = inspect(store, key, request.verifies)) {
      report.entries.push_back(std::move(*entry));
    }
  }
  std::ranges::stable_sort(report.entries, std::greater(), &EntryReport::last_use);

  const FormatMark::State mark = FormatMark::of(store.folder()).state;
  const bool has_labels = std::ranges::any_of(
      report.entries, [](const EntryReport& entry) { return entry.provenance.has_value(); });
  std::error_code unreadable;
  if (mark == FormatMark::State::missing && !has_labels) {
    // The first job has yet to write the mark, or was killed before it could.
    report.entries.clear();
    if (!fs::is_empty(store.folder(), unreadable) &&
        !fs::exists(store.folder() / kScratchFolder, unreadable)) {
      return std::nullopt;
    }
  } else {
    report.mark_is_damaged = mark != FormatMark::State::sound;
  }

  const bool changes = request.prunes && !request.dry_run;
  report.leftovers = changes ? remove_leftovers(store.folder()) : find_leftovers(store.folder());
  if (request.prunes) {
    prune_entries(store, report);
  }
  if (changes && report.mark_is_damaged) {
    FormatMark::write(store.folder());
    report.mark_is_damaged = false;
  }
  return report;
}

}  // namespace tps
