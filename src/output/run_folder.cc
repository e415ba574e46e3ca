#include "tps/output/run_folder.h"

#include <fmt/core.h>
#include <unistd.h>

#include "tps/output/json.h"
#include "tps/output/tables.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr const char* kResult = "result.json";
constexpr const char* kScenario = "scenario.toml";
constexpr std::string_view kStagingPrefix = ".tps-writing-";

// What a killed run left behind does not count.
bool holds_nothing(const fs::path& folder) {
  return std::ranges::all_of(fs::directory_iterator(folder), [](const fs::directory_entry& entry) {
    return entry.path().filename().string().starts_with(kStagingPrefix);
  });
}

}  // namespace

fs::path RunFolder::existing_folder() const {
  fs::path folder = fs::absolute(path_);
  for (std::error_code unreadable; !fs::exists(folder, unreadable) && folder.has_relative_path();) {
    folder = folder.parent_path();
  }
  return folder;
}

void RunFolder::require_writable() const {
  const Origin origin{"--out " + path_.string()};
  if (path_.empty() || !fs::is_directory(existing_folder()) ||
      access(existing_folder().c_str(), W_OK | X_OK) != 0) {
    throw InputError(origin, "this is no folder that you may write to", "name another");
  }
  if (fs::exists(path_) && !holds_nothing(path_)) {
    try {
      read_record();
    } catch (const InputError&) {
      throw InputError(origin, "this folder holds something other than a run of this tps",
                       "name a new or empty folder");
    }
  }
}

void RunFolder::write(const Scenario& scenario, const RunResult& result) const {
  const StagingFolder staging(existing_folder(), kStagingPrefix);
  const fs::path fresh = staging.path() / "run";
  fs::create_directory(fresh);
  write_file(fresh / kScenario, resolved_scenario(scenario.resolved));
  write_file(fresh / kResult, run_json(scenario, result));
  if (fs::exists(path_)) {
    fs::rename(fresh / kResult, path_ / kResult);
    fs::rename(fresh / kScenario, path_ / kScenario);
  } else {
    const fs::path target = (fs::absolute(path_) / "").parent_path();  // without a final slash
    fs::create_directories(target.parent_path());
    fs::rename(fresh, target);
  }
}

RunRecord RunFolder::read_record() const {
  const fs::path file = path_ / kResult;
  if (std::error_code unreadable; !fs::exists(file, unreadable)) {
    throw InputError({path_.string()}, fmt::format("there is no {} here", kResult),
                     "name a folder that tpsrun --out wrote");
  }
  RunRecord record = parse_run_json(read_text({file, {path_.string()}}), {file.string()});
  record.name = path_.string();
  return record;
}

Scenario RunFolder::read_scenario() const {
  const fs::path file = path_ / kScenario;
  Scenario scenario = Scenario::load({file, {path_.string()}}, {}, [](const std::string&) {});
  if (scenario.digest().hex() != read_record().scenario_digest) {
    throw InputError({file.string()}, "this file, or an input that it names, changed after the run",
                     "restore it, or run tpsrun again");
  }
  return scenario;
}

}  // namespace tps
