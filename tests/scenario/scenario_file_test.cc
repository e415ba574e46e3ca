#include "tps/scenario/scenario_file.h"

#include "support/scenarios.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

TEST(ScenarioFile, LaterLayersWinFlowsAddUpAndPathsAreRelativeToTheirFile) {
  const Scratch scratch;
  scratch.write("base/m", "$n0 set X_ 0\n$n1 set X_ 9");
  scratch.write("base/b.toml",
                "duration = 5\nmobility.file = 'm'\nradio.range = 10\n[[flow]]\nfrom = 0\nto = 1");
  const NamedFile file =
      scratch.write("s.toml", "extends = 'base/b.toml'\nduration = 7\n[[flow]]\nfrom = 1\nto = 0");
  const Scenario scenario =
      Scenario::load(file, Overrides{"radio.range=100", "routing.protocol=AODV", "flow.1.rate=4"},
                     Warnings().sink);
  EXPECT_EQ(scenario.duration(), 7s);
  EXPECT_EQ(scenario.wireless->radio.ranges.sense.value, 220);
  EXPECT_EQ(scenario.wireless->protocol_name, "aodv");
  ASSERT_EQ(scenario.workload->flows.size(), 2U);
  EXPECT_EQ(scenario.workload->flows[1].gap, 250ms);
}

TEST(ScenarioFile, AFileGivenLaterOverrulesAGenerator) {
  const Scratch scratch;
  const NamedFile movement = scratch.write("m", "$n0 set X_ 0\n$n1 set X_ 9");
  EXPECT_EQ(
      small_scenario({"mobility.file=" + movement.path.string()}).workload->movement.node_count(),
      2U);
}

TEST(ScenarioFile, BadInputNamesFileLineCauseAndFix) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"[radio]\nrnage = 100", {"s.toml:11", "unknown key 'radio.rnage'", "'radio.range'?"}},
      {"[link]\nrange = 100", {"s.toml:11", "'radio.range'?"}},
      {"[radio]\nrange = -1", {"s.toml:11", "out of range", "from 0.01"}},
      {"[radio]\nrange = nan", {"s.toml:11", "out of range"}},
      {"[radio]\nrange = '100 m'", {"s.toml:11", "not a number", "without quotes"}},
      {"[radio]\nrange = 100 m", {"s.toml:11", "no units"}},
      {"[radio]\nsense_range = 100", {"s.toml:11", "below radio.range", "raise it"}},
      {"[link]\nqueue = 2.5", {"s.toml:11", "has a fraction"}},
      {"[routing]\nprotocol = 'adov'", {"s.toml:11", "did you mean 'aodv'?"}},
      {"file = 'x'\nmodel = 'cbr'", {"s.toml:11", "both a file and a model"}},
      {"file = 'nowhere'", {"s.toml:10", "nowhere", "No such file"}},
      {"[[flow]]\nfrom = 3\nto = 25", {"s.toml:12", "no node '25'", "'0' to '24'"}},
      {"[[flow]]\nfrom = 3", {"s.toml:11", "give both from and to"}},
      {"[[flow]]\nfrom = 3\nto = 3", {"s.toml:12", "to itself"}},
      {"[[flow]]\nfrom = 3\nto = 4\nstart = 5\nstop = 2", {"s.toml:14", "stops before it starts"}},
  };
  for (const auto& [lines, parts] : cases) {
    const std::string toml = kSmallScenario + lines;
    const std::string message = input_error_of([&] { scenario_of(toml); });
    for (const std::string& part : parts) {
      EXPECT_THAT(message, mentions(part));
    }
  }
}

TEST(ScenarioFile, AMisspeltKeyIsReportedBeforeWhatItCaused) {
  EXPECT_THAT(input_error_of([] { scenario_of("duraton = 5"); }),
              mentions("s.toml:1", "'duration'?"));
  EXPECT_THAT(input_error_of([] { scenario_of("duration = 5"); }), mentions("no nodes"));
}

TEST(ScenarioFile, ALegacyCodePageMattersOnlyOutsideComments) {
  EXPECT_EQ(scenario_of(kSmallScenario + "# caf\xe9"s).digest(), small_scenario().digest());
  EXPECT_THAT(input_error_of([] { scenario_of("extends = '#caf\xe9'"); }),
              mentions("s.toml:1", "as UTF-8"));
}

TEST(ScenarioFile, ABadOverrideNamesTheFlag) {
  EXPECT_THAT(input_error_of([] { small_scenario({"seed"}); }),
              mentions("--set seed", "KEY=VALUE"));
  EXPECT_THAT(input_error_of([] { small_scenario({"sead=2"}); }),
              mentions("--set sead=2", "'seed'?"));
}

TEST(ScenarioFile, ACircleOfExtendsIsRefused) {
  const Scratch scratch;
  scratch.write("b.toml", "\nextends = './a.toml'");
  const NamedFile file = scratch.write("a.toml", "extends = 'b.toml'");
  EXPECT_THAT(input_error_of([&] { read_scenario_file(file, {}); }),
              mentions("b.toml:2", "itself"));
}

TEST(ScenarioFile, TablesThatCannotFitAreRefusedWithTheEstimate) {
  EXPECT_THAT(input_error_of([] {
                small_scenario({"mobility.nodes=500000", "duration=1"});
              }),
              mentions("dsdv tables of 500000 nodes", "13969.8 GiB"));
}

TEST(TextFile, EveryWayOfSavingReadsAlike) {
  const Scratch scratch;
  for (const std::string& bytes :
       {"a\xc3\xa9\nb"s, "\xef\xbb\xbf"s + "a\xc3\xa9\r\nb", "a\xc3\xa9\rb\x1a"s,
        "\xff\xfe"s + "a\0\xe9\0\r\0\n\0b\0"s, "\0a\0\xe9\0\n\0b"s}) {
    EXPECT_EQ(read_text(scratch.write("f", bytes)), "a\xc3\xa9\nb");
  }
}

TEST(TextFile, BinaryDataFoldersAndNearMissesAreExplained) {
  const Scratch scratch;
  const NamedFile binary = scratch.write("city.movement", "\x1f\x8b\x08\0\0"s);
  EXPECT_THAT(input_error_of([&] { read_text(binary); }), mentions("city.movement:1", "unpack"));
  EXPECT_THAT(input_error_of([&] {
                read_text({scratch.path(), {"s", 3}});
              }),
              mentions("s:3", "directory"));
  EXPECT_THAT(input_error_of([&] {
                read_text({scratch.path() / "city.movment", {"s"}});
              }),
              mentions("did you mean 'city.movement'?"));
}

}  // namespace
}  // namespace tps::test
