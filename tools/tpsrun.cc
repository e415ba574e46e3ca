#include "tool.h"
#include "tps/output/json.h"
#include "tps/output/summary.h"
#include "tps/output/tables.h"

namespace tps {
namespace {

ExitStatus tpsrun(Tool& tool) {
  const Flags& flags = tool.flags();
  if (flags.list_parameters) {
    tool.print(flags.json ? parameters_json(all_parameters()) : parameter_tables(all_parameters()));
    return kSuccess;
  }
  const RunContext context = tool.open_store(StageStore::OnWriteFailure::warn);
  const Scenario scenario = tool.load_scenario(context);
  if (flags.out) {
    tool.team().tell_leader([&] { RunFolder(*flags.out).require_writable(); });
  }

  const RunResult result = run_scenario(scenario, context, [&](const RoundReport& round) {
    if (scenario.plan.segments > 1 && scenario.plan.most_rounds > 1) {
      tool.note(round_line(scenario, round));
    }
  });

  // Printed first, so that a full disk does not cost the result.
  tool.print(flags.json ? run_json(scenario, result) : run_summary(scenario, result));
  if (const std::optional<std::string> reason = unmet_tolerance(scenario, result)) {
    tool.warn(*reason);
  }
  if (flags.out) {
    tool.team().tell_leader([&] { RunFolder(*flags.out).write(scenario, result); });
  }
  return kSuccess;
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) {
  return tps::Tool::main("tpsrun", {arguments, arguments + count}, tps::parse_tpsrun, tps::tpsrun);
}
