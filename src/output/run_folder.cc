#include "tps/output/run_folder.h"

#include <fmt/core.h>

#include "tps/output/json.h"
#include "tps/output/json_values.h"
#include "tps/output/out_folder.h"
#include "tps/output/parameter_listing.h"
#include "tps/output/report/report.h"
#include "tps/output/result_tables.h"
#include "tps/output/study_tables.h"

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
constexpr const char* kReport = "report.html";
constexpr std::array kOwnFiles{kResult, kScenario, kTimeline, kIntervals, kFlows,
                               kNodes,  kLinks,    kRuns,     kMeans,     kReport};
constexpr OutFolder::Kind kRun{"run", kOwnFiles};

}  // namespace

void RunFolder::require_writable() const {
  OutFolder(path_, kRun).require_writable();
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
  files[kReport] = run_report(scenario, result);
  OutFolder(path_, kRun).replace_files(files);
}

void RunFolder::write(const Study& study) const {
  OutFolder(path_, kRun)
      .replace_files({{kResult, study_json(study)},
                      {kRuns, runs_csv(study)},
                      {kMeans, means_csv(study)},
                      {kReport, study_report(study)}});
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
  const RunRecord record = read_record();
  const fs::path file = path_ / kScenario;
  if (record.model != kModelVersion) {
    throw InputError({path_.string()},
                     fmt::format("this run is of model {}, and this tps can only compute model {}",
                                 record.model, kModelVersion),
                     fmt::format("run {} again, and compare the two folders", file.string()));
  }
  Scenario scenario = Scenario::load(
      {file, {path_.string()}}, {}, [](const std::string&) {}, store);
  if (scenario.digest().hex() != record.scenario_digest) {
    throw InputError({file.string()}, "this file, or an input that it names, changed after the run",
                     "restore it, or run tpsrun again");
  }
  return scenario;
}

}  // namespace tps
