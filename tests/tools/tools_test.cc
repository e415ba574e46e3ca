#include "support/tools.h"

namespace tps::test {
namespace {

using testing::ElementsAre;

class Tools : public ToolTest {
 protected:
  Tools() : ToolTest("[parallel]\nsegments = 20\n") {}
};

void expect_keys(const Json& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    EXPECT_TRUE(object.contains(key) && !object[key].is_null()) << key;
  }
}

TEST_F(Tools, TheMainJobRunsAndHasTheFixedFields) {
  EXPECT_EQ(json_of("tpsgen s.toml")["history"]["start_states"], 19);
  const Json result = json_of("tpsrun s.toml --out run");
  EXPECT_EQ(result, Json::parse(folder.read("run/result.json")));
  EXPECT_EQ(result["exact"], false);
  EXPECT_EQ(result["cost"]["history_s"], 0);
  const Json& metrics = result["metrics"];
  expect_keys(metrics, {"sent", "delivered", "dropped", "in_flight", "drops", "delivery_ratio",
                        "loss_ratio", "throughput_bps", "mean_delay_s", "median_delay_s",
                        "mean_hops", "routing_packets", "routing_bytes", "frames_sent"});
  expect_keys(result["cost"], {"wall_s", "cpu_s", "slowest_segment_s", "critical_path_s",
                               "events_executed", "events_reused", "peak_rss_bytes"});
  expect_keys(result["estimate"]["loss_ratio"], {"low", "high"});
  EXPECT_EQ(json_of("tpsrun run/scenario.toml --no-store")["fingerprint"], result["fingerprint"]);

  const Json comparison = json_of("tpsdiff run");
  const double serial = json_of("tpsrun s.toml --set parallel.segments=1")["metrics"]["loss_ratio"];
  EXPECT_EQ(comparison["identical"], false);
  EXPECT_NEAR(comparison["errors"]["loss_ratio"], metrics["loss_ratio"].get<double>() / serial - 1,
              1e-12);
  EXPECT_EQ(comparison["segments"][0]["errors"]["frames_sent"], 0);
  expect_keys(comparison["speedup"], {"use_phase", "cold"});
}

TEST_F(Tools, SummariesSayWhetherARunIsExact) {
  const Finished approximate = run("tpsrun s.toml --no-store");
  EXPECT_THAT(approximate.out, mentions("Approximate: 20 segments", "95% interval", "kbit/s"));
  EXPECT_EQ(approximate.err, "");
  EXPECT_THAT(run("tpsrun s.toml --no-store --set parallel.history=none").out,
              mentions("NOT ACCURATE"));
  const Finished iterated = run("tpsrun --set parallel.iterations=20 s.toml --no-store");
  EXPECT_THAT(iterated.out, mentions("Exact: 20 segments"));
  EXPECT_THAT(iterated.err, mentions("round 3: 3 of 20 segments exact, loss ratio"));
  EXPECT_THAT(
      run("tpsrun s.toml --no-store --set link.model=abstract --set parallel.tolerance=0").err,
      mentions("cannot be met"));
  EXPECT_THAT(folder.files(), ElementsAre("s.toml"));
}

TEST_F(Tools, ThreadsAndRanksGiveOneFingerprint) {
  const Json expected = json_of("tpsrun s.toml --no-store --jobs 1")["fingerprint"];
  EXPECT_EQ(json_of("tpsrun s.toml --no-store --jobs 2")["fingerprint"], expected);
  EXPECT_EQ(json_of(mpirun(2) + "tpsrun s.toml --no-store --jobs 2")["fingerprint"], expected);
  EXPECT_EQ(json_of(mpirun(3) + "tpsgen s.toml")["neighbors"]["built"], true);
  const Json on_ranks =
      json_of(mpirun(3) + "tpsrun s.toml --out run --set neighbors.method=stored");
  EXPECT_EQ(on_ranks["fingerprint"], expected);
  EXPECT_EQ(on_ranks["cost"]["history_s"], 0);
  EXPECT_EQ(json_of(mpirun(2) + "tpsrun s.toml --set parallel.iterations=20")["fingerprint"],
            json_of("tpsrun s.toml --set parallel.segments=1")["fingerprint"]);
}

TEST_F(Tools, UnderMpiAnErrorIsOneMessageAndEndsAllRanks) {
  const Finished misspelt = run(mpirun(3) + "tpsrun s.toml --set sead=1");
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_EQ(misspelt.err.find("unknown key"), misspelt.err.rfind("unknown key"));
  const Finished uneven = run(mpirun(1) + "tpsrun s.toml : -n 1 tpsrun s.toml --set seed=2");
  EXPECT_EQ(uneven.status, 2);
  EXPECT_THAT(uneven.err, mentions("rank 1 sees other inputs"));
}

TEST_F(Tools, WithoutALauncherMpiIsNotStarted) {
  // MPI_Init would fail for want of this component.
  EXPECT_EQ(run("OMPI_MCA_pml=no-such-thing tpsrun s.toml --no-store").status, 0);
}

TEST_F(Tools, BadInputGivesStatus2AndOneLineAndLeavesNothing) {
  folder.write("m", "$n0 set X_ 1\n$n0 setdest 1 2 fast");
  for (const auto& [command, message] : std::vector<std::pair<std::string, std::string>>{
           {"tpsrun s.toml --out run --set radio.rnage=1", "did you mean 'radio.range'?"},
           {"tpsrun s.toml --out run --set mobility.file=m", "m:2: the speed 'fast'"},
           {"tpsgen s.toml --set link.queue=0", "out of range"},
           {"tpsgen s.toml --positions-at nan", "--positions-at"},
           {"tpsrun t.toml", "did you mean 's.toml'?"},
           {"tpsrun s.toml --jsno", "did you mean --json?"},
           {"tpsrun s.toml --jobs 0", "--jobs"},
           {"tpsrun s.toml --store a --no-store", "excludes"},
           {"tpsrun s.toml --out .", "something other than a run"},
           {"tpsrun s.toml --out m/run", "no folder"},
           {"tpsrun", "SCENARIO is required"},
           {"tpsdiff nowhere", "no result.json"},
           {"tpsdiff . --tolerance lots", "write 5%"}}) {
    const Finished finished = run(command);
    EXPECT_EQ(finished.status, 2) << command;
    EXPECT_THAT(finished.err, mentions(message));
    EXPECT_EQ(std::ranges::count(finished.err, '\n'), 1) << finished.err;
    EXPECT_EQ(finished.out, "");
  }
  EXPECT_THAT(folder.files(), ElementsAre("m", "s.toml"));
}

TEST_F(Tools, AStoreThatCannotBeWrittenFailsTpsgenButNotTheRun) {
  EXPECT_EQ(run("tpsgen s.toml --store s.toml/store").status, 3);
  const Finished finished = run("tpsrun s.toml --store s.toml/store");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.err, mentions("warning", "cannot store"));
  EXPECT_EQ(run("tpsrun s.toml --no-store >/dev/full").status, 3);
}

TEST_F(Tools, ARunReplacesAnEarlierOneAndKeepsOtherFiles) {
  json_of("tpsrun s.toml --no-store --out a/b/");
  folder.write("a/b/notes", "mine");
  const Json second = json_of("tpsrun s.toml --no-store --out a/b --set seed=2");
  EXPECT_EQ(Json::parse(folder.read("a/b/result.json")), second);
  EXPECT_THAT(folder.files(), testing::Contains("a/b/notes"));
  EXPECT_THAT(folder.files(), testing::Each(testing::Not(mentions(".tps-writing"))));
}

TEST_F(Tools, TheToleranceDecidesTheExitStatus) {
  json_of("tpsrun s.toml --out rough --set parallel.history=none --set parallel.warmup=0");
  json_of("tpsrun s.toml --out exact --set parallel.history=detailed");
  EXPECT_EQ(run("tpsdiff rough").status, 0);
  EXPECT_EQ(run("tpsdiff rough --tolerance 5%").status, 1);
  EXPECT_EQ(run("tpsdiff rough --tolerance 5% --metrics sent").status, 0);
  EXPECT_EQ(run("tpsdiff rough exact --tolerance 0").status, 1);
  EXPECT_EQ(run("tpsdiff exact --tolerance 0").status, 0);
  EXPECT_EQ(json_of("tpsdiff rough --seeds 4")["seeds"]["metrics"]["loss_ratio"]["verdict"],
            "biased");
  EXPECT_THAT(run("tpsdiff exact --seeds 3").out, mentions("3 seeds show no bias"));
}

TEST_F(Tools, TheFirstDifferenceOfTwoExactRunsIsNamed) {
  folder.write("late.toml", "extends = 's.toml'\n[[flow]]\nfrom = 3\nto = 17\nstart = 45.5");
  json_of("tpsrun s.toml --out a --set parallel.segments=1");
  json_of("tpsrun late.toml --out b --set parallel.iterations=20");
  const Json difference = json_of("tpsdiff b a")["first_difference"];
  EXPECT_EQ(difference["time_s"], 45.5);
  EXPECT_THAT(difference["run"].get<std::string>(), mentions("node '3' originates"));

  const Json planned =
      json_of("tpsrun s.toml --out c --set routing.protocol=aodv --set parallel.iterations=3");
  const double parted = json_of("tpsdiff c --first-difference")["first_difference"]["time_s"];
  EXPECT_GE(parted, planned["segments"][3]["begin_s"].get<double>());
  EXPECT_LT(parted, planned["segments"][3]["end_s"].get<double>());
}

TEST_F(Tools, Ns2FilesRunAndAnEditAfterTheRunIsNoticed) {
  folder.write("in/s.toml", "duration = 30\nmobility.file = 'm'\ntraffic.file = 't'");
  folder.write("in/m",
               "$n4 set X_ -5; $n4 set Y_ 0; $n9 set X_ 0; $n9 set Y_ 0; $n9 setdest 0 50 2");
  folder.write("in/t",
               R"(set u [new Agent/UDP]; set n [new Agent/Null]; set c [new Application/Traffic/CBR]
$ns attach-agent $n4 $u; $ns attach-agent $n9 $n; $ns connect $u $n; $c attach-agent $u
$c set packetSize_ 1500; $c set interval_ 1; $c set maxpkts_ 7; $ns at 5 "$c start")");
  EXPECT_EQ(run("tpsgen in/s.toml --positions-at 10").out,
            "id,x,y,z\n4,-5.000000,0.000000,0.000000\n9,0.000000,20.000000,0.000000\n");
  EXPECT_EQ(json_of("tpsrun in/s.toml --no-store --out run")["metrics"]["sent"], 14);
  EXPECT_EQ(json_of("cd in && tpsdiff ../run --no-store")["identical"], true);
  folder.write("in/m", "$n4 set X_ 1; $n9 set X_ 2");
  EXPECT_THAT(run("tpsdiff run").err, mentions("changed after the run"));
}

TEST_F(Tools, AWiredRunWithStandInsSaysSoAndIsComparedWithTheDetailedOne) {
  folder.write("w.toml", "extends = '" TPS_SOURCE_DIR R"(/scenarios/subnets/n2.toml'
duration = 2
traffic.model = 'poisson'
part.subnet.'*'.router.queue = 20
[[substitute]]
parts = ['subnet.1', 'subnet.2']
start = 0.5)");
  const Json result = json_of("tpsrun w.toml --out run");
  EXPECT_EQ(result["exact"], false);
  EXPECT_EQ(json_of("tpsrun run/scenario.toml")["fingerprint"], result["fingerprint"]);
  const Json errors = json_of("tpsdiff run")["errors"];
  EXPECT_NEAR(errors["mean_delay_s"], 0, 0.02);
  EXPECT_LT(errors["frames_sent"], -0.05);

  const std::string in_segments =
      "tpsrun w.toml --set parallel.segments=5 --set parallel.iterations=5";
  EXPECT_EQ(json_of(mpirun(2) + in_segments)["fingerprint"], result["fingerprint"]);
  EXPECT_EQ(json_of("tpsrun w.toml --set substitute.0.start=3")["exact"], true);
  EXPECT_EQ(json_of("tpsgen w.toml --set parallel.segments=5 --set parallel.history=abstract")
                ["history"]["start_states"],
            4);
}

TEST_F(Tools, EveryShippedScenarioRuns) {
  const auto is_wired = [](const std::filesystem::path& file) {
    return file.parent_path().filename() == "subnets" || file.parent_path().filename() == "mux31";
  };
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(TPS_SOURCE_DIR "/scenarios")) {
    if (file.path().extension() == ".toml") {
      EXPECT_GT(run_of(shipped_scenario(file.path().lexically_relative(TPS_SOURCE_DIR "/scenarios"),
                                        {is_wired(file.path()) ? "duration=0.1" : "duration=30"}))
                    .tally.delivered,
                0U)
          << file;
    }
  }
}

}  // namespace
}  // namespace tps::test
