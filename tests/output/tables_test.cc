#include "tps/output/parameter_listing.h"

#include "support/scenarios.h"
#include "tps/output/result_tables.h"
#include "tps/output/text_format.h"

namespace tps::test {
namespace {

TEST(ResolvedScenario, ReadsBackAsTheSameRun) {
  const Scenario scenario = scenario_of(
      std::string(kSmallScenario) +
          "[[flow]]\nfrom = 1\nto = 2\nrate = 0.3\n[[flow]]\nfrom = 2\nto = 1",
      {"seed=7", "radio.range=123.456", "parallel.segments=4", "parallel.tolerance=2.5%"});
  const Scenario again = scenario_of(resolved_scenario(scenario.resolved));
  EXPECT_EQ(again.digest(), scenario.digest());
  EXPECT_EQ(again.plan_digest(), scenario.plan_digest());
}

TEST(ParameterTables, TheManualHasTheCurrentOnes) {
  EXPECT_EQ(read_text({TPS_SOURCE_DIR "/docs/parameters.md", {"test"}}),
            parameter_tables(all_parameters()))
      << "run: build/bin/tpsrun --list-parameters > docs/parameters.md";
}

TEST(PositionsCsv, IdsStayTextAndAbsentNodesAreLeftOut) {
  const Movement movement(
      {{"=1+1", {{Time{}, {1, 2, 3}}}}, {"a,\"b", {{}}}, {"gone", {{Time{}, kNowhere}}}});
  EXPECT_EQ(positions_csv(movement, Time{}),
            "id,x,y,z\n'=1+1,1.000000,2.000000,3.000000\n\"a,\"\"b\",0.000000,0.000000,0.000000\n");
}

TEST(TextFormat, NumbersHaveUnitsAndColumnsLineUp) {
  TextTable table("lr");
  table.add({"a", format_count(1234567)});
  table.add({"bcd", format_seconds(0.02456)});
  table.add({"e", format_bytes(2.5e6)});
  EXPECT_EQ(table.text(), "  a    1,234,567\n  bcd    24.6 ms\n  e      2.50 MB\n");
}

}  // namespace
}  // namespace tps::test
