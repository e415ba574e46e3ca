#include "tps/output/out_folder.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <system_error>

#include "tps/output/run_record.h"
#include "tps/scenario/text_file.h"
#include "tps/store/staging.h"

namespace tps {

namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagingPrefix = ".tps-writing-";
// Marks the folder as ours while it has no result. So a kill never leaves the files of two runs
// beside a result.
constexpr const char* kUnfinished = ".tps-unfinished";

// What a killed run left behind does not count.
bool holds_nothing(const fs::path& folder) {
  return std::ranges::all_of(fs::directory_iterator(folder), [](const fs::directory_entry& entry) {
    return entry.path().filename().string().starts_with(kStagingPrefix);
  });
}

bool is_own_output(const fs::path& file) {
  try {
    return is_result(read_text({file}));
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

fs::path OutFolder::existing_folder() const {
  fs::path folder = fs::absolute(path_);
  for (std::error_code unreadable; !fs::exists(folder, unreadable) && folder.has_relative_path();) {
    folder = folder.parent_path();
  }
  return folder;
}

void OutFolder::require_writable() const {
  const Origin origin{"--out " + path_.string()};
  if (path_.empty() || !fs::is_directory(existing_folder()) ||
      access(existing_folder().c_str(), W_OK | X_OK) != 0) {
    throw InputError(origin, "this is no folder that you may write to", "name another");
  }
  if (fs::exists(path_) && !holds_nothing(path_) && !fs::exists(path_ / kUnfinished) &&
      !is_own_output(path_ / kind_.own_files.front())) {
    throw InputError(
        origin, fmt::format("this folder holds something other than a {} of this tps", kind_.name),
        "name a new or empty folder");
  }
}

void OutFolder::replace_files(const std::map<std::string, std::string>& files) const {
  const StagingFolder staging(existing_folder(), kStagingPrefix);
  const fs::path fresh = staging.path() / "run";
  fs::create_directory(fresh);
  for (const auto& [name, content] : files) {
    write_file(fresh / name, content);
  }
  require_writable();  // something else may have come there during the run
  if (!fs::exists(path_)) {
    const fs::path target = (fs::absolute(path_) / "").parent_path();  // without a final slash
    fs::create_directories(target.parent_path());
    fs::rename(fresh, target);
    return;
  }
  write_file(path_ / kUnfinished, "");
  const char* const result = kind_.own_files.front();
  fs::remove(path_ / result);
  for (const char* name : kind_.own_files.subspan(1)) {
    if (files.contains(name)) {
      fs::rename(fresh / name, path_ / name);
    } else {
      fs::remove(path_ / name);
    }
  }
  fs::rename(fresh / result, path_ / result);
  fs::remove(path_ / kUnfinished);
}

}  // namespace tps
