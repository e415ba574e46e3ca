#include "tool.h"
#include "tps/output/json.h"
#include "tps/output/result_tables.h"
#include "tps/output/summary.h"
#include "tps/output/upkeep_report.h"

namespace tps {
namespace {

void print_positions(Tool& tool, const Scenario& scenario, Time time) {
  if (scenario.wired) {
    throw InputError({"--positions-at"}, "a wired network has no positions", "leave this flag out");
  }
  if (time > scenario.duration() && !scenario.workload->trace) {
    tool.warn("--positions-at is after the end of the run, where generated movement stops");
  }
  const Movement& movement = scenario.workload->movement;
  tool.print(tool.flags().json ? positions_json(movement, time) : positions_csv(movement, time));
}

ExitStatus keep_up_store(Tool& tool, const UpkeepRequest& request) {
  const Flags& flags = tool.flags();
  std::string text;
  const bool failed = tool.team().ask_leader([&] {
    const std::optional<UpkeepReport> report = keep_up(Store(flags.store), request);
    if (!report) {
      throw InputError({flags.store}, "there is no store here", "name one with --store");
    }
    text = flags.json ? upkeep_json(*report) : upkeep_summary(*report);
    return report->failed();
  });
  tool.print(text);
  return failed ? kFailure : kSuccess;
}

ExitStatus tpsgen(Tool& tool) {
  if (tool.flags().upkeep) {
    return keep_up_store(tool, *tool.flags().upkeep);
  }
  const RunContext context =
      tool.open_store(tool.flags().positions_at ? StageStore::OnWriteFailure::warn
                                                : StageStore::OnWriteFailure::fail);
  const Scenario scenario = tool.load_scenario(context);
  if (const std::optional<double> seconds = tool.flags().positions_at) {
    print_positions(tool, scenario, from_seconds(*seconds));
    return kSuccess;
  }
  const Generated generated = generate(scenario, context);
  tool.print(tool.flags().json ? generated_json(scenario, generated)
                               : generated_summary(scenario, generated));
  return kSuccess;
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) {
  return tps::Tool::main("tpsgen", {arguments, arguments + count}, tps::parse_tpsgen, tps::tpsgen);
}
