#include "tps/store/store.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <functional>

#include "tps/store/format_mark.h"
#include "tps/store/label.h"
#include "tps/store/layout.h"
#include "tps/store/workspace.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

// Returns false if the entry is missing. One that is pruned while it is read is not damaged.
bool read_if_present(const fs::path& entry, const std::function<void()>& read) {
  const Descriptor folder(entry, O_PATH);
  try {
    if (!folder.error()) {
      read();
    }
    return !folder.error();
  } catch (const DamagedData&) {
    if (folder.is_in_place()) {
      throw;
    }
    return false;
  }
}

FormatMark mark_unless_newer(const fs::path& store) {
  const FormatMark mark = FormatMark::of(store);
  if (mark.state == FormatMark::State::newer) {
    throw StoreError(fmt::format(
        "{} is a store of format {}, and this version reads up to format {}; upgrade tps or name "
        "another folder with --store",
        store.string(), mark.format, Store::kFormat));
  }
  return mark;
}

}  // namespace

Store::Store(fs::path folder) : folder_(std::move(folder)) {
  mark_unless_newer(folder_);
}

bool Store::mend_format_mark() const {
  if (FormatMark::of(folder_).state != FormatMark::State::damaged) {
    return false;
  }
  try {
    FormatMark::write(folder_);
  } catch (const std::system_error&) {
    // The entries of a read-only store serve without it.
  }
  return true;
}

bool Store::contains(const EntryKey& key) const {
  std::error_code unreadable;
  return fs::exists(folder_ / key.path(), unreadable);
}

std::shared_ptr<const Entry> Store::open(const EntryKey& key) const {
  const fs::path folder = folder_ / key.path();
  std::shared_ptr<const Entry> entry;
  if (read_if_present(folder, [&] { entry = std::make_shared<const Entry>(folder_, key); })) {
    utimensat(AT_FDCWD, (folder / kLabelFile).c_str(), nullptr, 0);  // unless it is read-only
  }
  return entry;
}

std::vector<EntryKey> Store::members(const std::string& stage, const std::string& family) const {
  std::vector<std::pair<fs::file_time_type, std::string>> found;
  for (const fs::directory_entry& item : contents_of(folder_ / stage / family)) {
    if (std::string name = item.path().filename(); is_entry_name(name)) {
      std::error_code just_removed;
      found.emplace_back(item.last_write_time(just_removed), std::move(name));
    }
  }
  std::ranges::sort(found, std::greater());
  std::vector<EntryKey> keys;
  keys.reserve(found.size());
  for (auto& [written, name] : found) {
    keys.emplace_back(stage, family, std::move(name));
  }
  return keys;
}

std::optional<Packed> Store::manifest(const EntryKey& key) const {
  std::optional<Packed> manifest;
  read_if_present(folder_ / key.path(),
                  [&] { manifest = Label::read(folder_, key).read_manifest(); });
  return manifest;
}

bool Store::verify(const EntryKey& key) const {
  return read_if_present(folder_ / key.path(), [&] {
    Label::read(folder_, key).check_files(Label::Extent::everything);
    const Entry opens(folder_, key);
  });
}

std::unique_ptr<EntryBuilder> Store::build(const EntryKey& key, Provenance provenance) const {
  try {
    // A newer tps may have taken the store over since this one started.
    const FormatMark mark = mark_unless_newer(folder_);
    if (mark.state != FormatMark::State::sound || mark.format < kFormat) {
      FormatMark::write(folder_);
    }
  } catch (const std::system_error& error) {
    throw StoreError(error.code().message());
  }
  return std::make_unique<EntryBuilder>(folder_, key, std::move(provenance));
}

std::error_code Store::discard(const EntryKey& key) const {
  const fs::path entry = folder_ / key.path();
  std::error_code error;
  try {
    const Workspace bin(folder_);
    fs::rename(entry, bin.path());
  } catch (const std::system_error& failure) {
    error = failure.code();
  }
  // A full disk has no room for a new name. Readers reject an entry that has lost a file.
  if (error == std::errc::no_space_on_device || error.value() == EDQUOT) {
    error = remove_own_files(entry) ? std::error_code() : error;
  }
  if (!key.family.empty()) {
    rmdir(entry.parent_path().c_str());  // only if it is empty
  }
  return error == std::errc::no_such_file_or_directory ? std::error_code() : error;
}

}  // namespace tps
