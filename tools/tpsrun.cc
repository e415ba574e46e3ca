#include <fmt/format.h>

#include <set>

#include "interruption.h"
#include "tool.h"
#include "tps/output/json.h"
#include "tps/output/parameter_listing.h"
#include "tps/output/run_folder.h"
#include "tps/output/study_tables.h"
#include "tps/output/summary.h"
#include "tps/output/trace/traces.h"
#include "tps/run/reuse/check.h"
#include "tps/scenario/scenario_file.h"

namespace tps {
namespace {

void require_writable_folder(Tool& tool) {
  if (const std::optional<std::string>& out = tool.flags().out) {
    tool.team().tell_leader([&] { RunFolder(*out).require_writable(); });
  }
}

// Only the leader has `traces`.
void write_traces(Tool& tool, std::optional<Traces>& traces, const RunResult& result,
                  const RunContext& context) {
  tool.team().tell_leader([&] {
    Team alone(tool.team().threads());
    RunContext own = context.with_team(alone);
    own.progress = context.progress;
    tool.note(traces.value().write(result.rounds.back().number, own));
  });
}

ExitStatus run_one(Tool& tool, RunContext context) {
  const Flags& flags = tool.flags();
  const Scenario scenario = tool.load_scenario(context);
  require_writable_folder(tool);
  if (flags.dry_run) {
    const Forecast expected = forecast(scenario, context);
    tool.print(flags.json ? dry_run_json(expected) : describe(expected) + "\n");
    return kSuccess;
  }
  context.stop_requested = &defer_interruptions();
  std::optional<Traces> traces;
  if (flags.traces.any()) {
    tool.team().tell_leader([&] { traces.emplace(scenario, flags.traces); });
  }
  RunResult result = run_scenario(scenario, context, [&](const RoundReport& round) {
    if (scenario.plan.segments > 1 && scenario.plan.most_rounds > 1) {
      tool.note(round_line(scenario, round));
    }
  });
  if (flags.check_reuse) {
    check_reuse(scenario, context, result);
  }
  // Printed first, so that a full disk does not cost the result.
  tool.print(flags.json ? run_json(scenario, result) : run_summary(scenario, result));
  if (const std::optional<std::string> reason = unmet_tolerance(scenario, result)) {
    tool.warn(*reason);
  }
  if (flags.out) {
    tool.team().tell_leader([&] { RunFolder(*flags.out).write(scenario, result); });
  }
  if (flags.traces.any()) {
    write_traces(tool, traces, result, context);
  }
  return kSuccess;
}

ExitStatus report_troubles(Tool& tool, const Study& study) {
  std::set<std::string> warned;
  ExitStatus status = kSuccess;
  for (const StudyPoint& point : study.points) {
    for (const std::string& warning : point.warnings) {
      if (warned.insert(warning).second) {
        tool.warn(warning);
      }
    }
    if (point.failed()) {
      tool.note(fmt::format("tpsrun: {}: {}", point_name(study.sweep, point), point.error));
      status =
          std::max(status, point.failure == StudyPoint::Failure::bad_input ? kBadInput : kFailure);
    }
  }
  return status;
}

ExitStatus run_many(Tool& tool, RunContext context, const StudyRequest& request) {
  const Flags& flags = tool.flags();
  require_writable_folder(tool);
  context.stop_requested = &defer_interruptions();
  const Study study = run_study(request, context, [&](const StudyPoint& point) {
    if (!flags.dry_run) {
      tool.say(point_line(request.sweep, point));
    }
  });
  if (flags.json) {
    tool.print(study_json(study));
  } else {
    tool.print(flags.csv ? runs_csv(study) : study_summary(study));
  }
  if (flags.out && !flags.dry_run) {
    tool.team().tell_leader([&] { RunFolder(*flags.out).write(study); });
  }
  return report_troubles(tool, study);
}

ExitStatus tpsrun(Tool& tool) {
  const Flags& flags = tool.flags();
  if (flags.list_parameters) {
    tool.print(flags.json ? parameters_json(all_parameters()) : parameter_tables(all_parameters()));
    return kSuccess;
  }
  const RunContext context = tool.open_store(StageStore::OnWriteFailure::warn);
  const NamedFile file{flags.scenario, {"command line"}};
  std::optional<Sweep> sweep;
  tool.require_agreement([&] {
    sweep = Sweep::read(read_scenario_file(file, flags.overrides), flags.sweeps, flags.seeds);
    return sweep ? sweep->digest() : Digest();
  });
  if (!sweep && flags.csv) {
    throw InputError({"--csv"}, "this flag is for studies",
                     "add --seeds or --sweep, or use --out for the tables of one run");
  }
  if (sweep && flags.traces.any()) {
    throw InputError({flags.traces.ns2_file ? "--trace" : "--pcap"}, "a study has many runs",
                     "pick one with --set, in place of --sweep and --seeds");
  }
  return sweep ? run_many(tool, context,
                          {file, flags.overrides, *sweep, flags.dry_run, flags.check_reuse})
               : run_one(tool, context);
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) {
  return tps::Tool::main("tpsrun", {arguments, arguments + count}, tps::parse_tpsrun, tps::tpsrun);
}
