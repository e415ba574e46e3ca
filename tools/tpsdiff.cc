#include <fmt/format.h>

#include "tool.h"
#include "tps/output/comparison_folder.h"
#include "tps/output/json.h"
#include "tps/output/summary.h"

namespace tps {
namespace {

ComparisonRequest request_of(const Flags& flags) {
  ComparisonRequest request{.run = RunFolder(flags.run),
                            .seeds = flags.seeds.value_or(0),
                            .wants_first_difference = flags.first_difference,
                            .judged = flags.metrics.empty() ? kJudgedMetrics : flags.metrics};
  if (flags.other_run) {
    request.other.emplace(*flags.other_run);
  }
  return request;
}

ExitStatus tpsdiff(Tool& tool) {
  const Flags& flags = tool.flags();
  if (flags.out) {
    tool.team().tell_leader([&] { ComparisonFolder(*flags.out).require_writable(); });
  }
  const ComparisonRequest request = request_of(flags);
  tool.require_agreement([&] {
    const RunRecord run = request.run.read_record();
    const RunRecord other = request.other ? request.other->read_record() : run;
    return Digest().add(run.fingerprint).add(run.truth_address).add(other.fingerprint);
  });
  const Comparison comparison = compare(request, tool.open_store(StageStore::OnWriteFailure::warn),
                                        [&](const std::string& warning) { tool.warn(warning); });
  tool.print(flags.json ? comparison_json(comparison) : comparison_summary(comparison));
  if (flags.out) {
    tool.team().tell_leader([&] { ComparisonFolder(*flags.out).write(comparison); });
  }
  if (!flags.tolerance || comparison.within(*flags.tolerance)) {
    return kSuccess;
  }
  tool.note(*flags.tolerance == 0
                ? "tpsdiff: the runs are not identical"
                : fmt::format("tpsdiff: the tolerance of {:g}% is exceeded by {}",
                              100 * *flags.tolerance,
                              fmt::join(comparison.exceeding(*flags.tolerance), ", ")));
  return kToleranceExceeded;
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) {
  return tps::Tool::main("tpsdiff", {arguments, arguments + count}, tps::parse_tpsdiff,
                         tps::tpsdiff);
}
