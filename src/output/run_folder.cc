#include "tps/output/run_folder.h"

#include <fmt/core.h>
#include <unistd.h>

#include "tps/output/json.h"
#include "tps/output/json_values.h"
#include "tps/output/result_tables.h"
#include "tps/output/study_tables.h"
#include "tps/output/tables.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr const char* kResult = "result.json";
constexpr const char* kScenario = "scenario.toml";
constexpr const char* kTimeline = "timeline.json";
constexpr const char* kIntervals = "intervals.csv";
constexpr const char* kFlows = "flows.csv";
constexpr const char* kNodes = "nodes.csv";
constexpr const char* kLinks = "links.csv";
constexpr const char* kRuns = "runs.csv";
constexpr const char* kMeans = "means.csv";
// The result comes first, as it is what marks the folder as a run's.
constexpr std::array kOwnFiles{kResult, kScenario, kTimeline, kIntervals, kFlows,
                               kNodes,  kLinks,    kRuns,     kMeans};
constexpr std::string_view kStagingPrefix = ".tps-writing-";

// What a killed run left behind does not count.
bool holds_nothing(const fs::path& folder) {
  return std::ranges::all_of(fs::directory_iterator(folder), [](const fs::directory_entry& entry) {
    return entry.path().filename().string().starts_with(kStagingPrefix);
  });
}

bool holds_result(const fs::path& folder) {
  try {
    return is_result(read_text({folder / kResult}));
  } catch (const InputError&) {
    return false;
  }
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
  if (fs::exists(path_) && !holds_nothing(path_) && !holds_result(path_)) {
    throw InputError(origin, "this folder holds something other than a run of this tps",
                     "name a new or empty folder");
  }
}

void RunFolder::write(const Scenario& scenario, const RunResult& result) const {
  const Breakdown& breakdown = result.breakdown;
  std::map<std::string, std::string> files{
      {kResult, run_json(scenario, result)},
      {kScenario, resolved_scenario(scenario.resolved)},
      {kTimeline, text_of(timeline_json(breakdown.timeline), -1)},
      {kIntervals, intervals_csv(breakdown.timeline, scenario.duration())},
  };
  files[kFlows] = flows_csv(scenario, breakdown);
  files[kNodes] = nodes_csv(scenario, breakdown);
  if (scenario.wired) {
    files[kLinks] = links_csv(scenario, breakdown);
  }
  replace_files(files);
}

void RunFolder::write(const Study& study) const {
  replace_files(
      {{kResult, study_json(study)}, {kRuns, runs_csv(study)}, {kMeans, means_csv(study)}});
}

void RunFolder::replace_files(const std::map<std::string, std::string>& files) const {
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
  for (const char* name : kOwnFiles) {
    if (files.contains(name)) {
      fs::rename(fresh / name, path_ / name);
    } else {
      fs::remove(path_ / name);
    }
  }
}

RunRecord RunFolder::read_record() const {
  const fs::path file = path_ / kResult;
  if (std::error_code unreadable; !fs::exists(file, unreadable)) {
    throw InputError({path_.string()}, fmt::format("there is no {} here", kResult),
                     "name a folder that tpsrun --out wrote");
  }
  RunRecord record = parse_result(read_text({file, {path_.string()}}), {file.string()});
  record.name = path_.string();
  const fs::path timeline = path_ / kTimeline;
  record.timeline = parse_timeline(read_text({timeline, {path_.string()}}), {timeline.string()});
  return record;
}

Scenario RunFolder::read_scenario(const StageStore& store) const {
  const fs::path file = path_ / kScenario;
  Scenario scenario = Scenario::load(
      {file, {path_.string()}}, {}, [](const std::string&) {}, store);
  if (scenario.digest().hex() != read_record().scenario_digest) {
    throw InputError({file.string()}, "this file, or an input that it names, changed after the run",
                     "restore it, or run tpsrun again");
  }
  return scenario;
}

}  // namespace tps
