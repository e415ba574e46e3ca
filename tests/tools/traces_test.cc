#include <fmt/core.h>

#include "support/tools.h"
#include "tps/store/packed.h"

namespace tps::test {
namespace {

constexpr const char* kAodvRun = "tpsrun --routing aodv ";

class Traces : public ToolTest {
 protected:
  void SetUp() override {
    std::filesystem::copy(TPS_SOURCE_DIR "/scenarios/traces", folder.path());
  }

  Finished tpsrun(const std::string& flags) const { return run(kAodvRun + flags); }
  Json result_of(const std::string& flags) const { return json_of(kAodvRun + flags); }

  // West and east are there from `start` for 40 s. Only the bus can relay between them.
  void write_street(int start, int bus_leaves) const {
    std::string text = "<fcd-export>\n";
    for (int time = start; time <= start + 40; ++time) {
      text += fmt::format(R"(<timestep time="{}"><vehicle id="west" x="0" y="0"/>)", time);
      text += time <= bus_leaves ? R"(<vehicle id="bus.7" x="200" y="0"/>)" : "";
      text += "<vehicle id=\"east\" x=\"400\" y=\"0\"/></timestep>\n";
    }
    folder.write("street.xml", text + "</fcd-export>\n");
  }
};

TEST_F(Traces, TheFirstRunNeedsNoScenarioAndSaysWhatItRead) {
  const Finished first = tpsrun("--mobility walk.xml --traffic flows.csv --out run");
  EXPECT_THAT(first.out, mentions("SUMO FCD, 4 node(s), 0 to 30 s, 600 x 211 m",
                                  "CSV of flows, 2 flow(s)", "1.4 neighbours each"));
  EXPECT_EQ(first.err, "");
  const Json result = Json::parse(folder.read("run/result.json"));
  EXPECT_EQ(result["scenario"]["duration_s"], 30);
  EXPECT_EQ(result["scenario"]["inputs"]["movement_format"], "SUMO FCD");
  EXPECT_EQ(result["metrics"]["sent"], 90 + 8);
  EXPECT_EQ(result_of("run/scenario.toml --no-store")["fingerprint"], result["fingerprint"]);
  EXPECT_EQ(result_of("--mobility walk.movements --traffic flows.tcl --no-store")["fingerprint"],
            result["fingerprint"]);
  EXPECT_EQ(result_of("--mobility walk.one --traffic packets.csv")["metrics"]["delivered"], 4);
}

TEST_F(Traces, CompressedFilesAreReadDirectlyAndACutOneIsRefused) {
  const std::string text = folder.read("walk.csv");
  const Packed packed = pack(Bytes(text.begin(), text.end()));
  folder.write("zstd", std::string(packed.frame.begin(), packed.frame.end()));
  run("(head -5 walk.csv | gzip; tail -n +6 walk.csv | gzip) >gzip");
  const auto positions = [&](const std::string& file) {
    return run("tpsgen --positions-at 25 --mobility " + file);
  };
  for (const std::string file : {"gzip", "zstd"}) {
    EXPECT_THAT(positions(file).out, mentions("\n2,430.000000,150.500000,0.000000\n"));
    run("truncate -s -12 " + file);
    EXPECT_THAT(positions(file).err, mentions(file + ":", "cut short"));
  }
}

TEST_F(Traces, AbsurdGrowthAndEndlessLinesAreRefused) {
  const Packed packed = pack(Bytes(std::size_t{80} << 20, '1'));
  folder.write("bomb", std::string(packed.frame.begin(), packed.frame.end()));
  EXPECT_THAT(tpsrun("--mobility bomb --set mobility.format=ns2").err,
              mentions("bomb:1: ", "times its size"));
  EXPECT_THAT(
      run("tr '\\0' 1 </dev/zero | tpsrun --mobility /dev/stdin --set mobility.format=ns2").err,
      mentions("stdin:1: ", "longer than 128 MiB"));
}

TEST_F(Traces, ANodeThatHasLeftNeitherSendsNorRelays) {
  write_street(0, 20);
  folder.write("relayed.csv", "from,to,start,rate,bytes\nwest,east,0.5,1,100\n");
  folder.write("own.csv", "from,to,start,rate,bytes\nbus.7,east,0.5,1,100\n");
  const Json relayed = result_of("--mobility street.xml --traffic relayed.csv")["metrics"];
  EXPECT_EQ(relayed["sent"], 40);
  EXPECT_EQ(relayed["delivered"], 20);
  EXPECT_EQ(result_of("--mobility street.xml --traffic own.csv")["metrics"]["sent"], 20);
  EXPECT_EQ(run("tpsgen --mobility street.xml --positions-at 21").out,
            "id,x,y,z\neast,400.000000,0.000000,0.000000\nwest,0.000000,0.000000,0.000000\n");
}

TEST_F(Traces, PositionsNeedNoTraffic) {
  write_street(0, 40);
  EXPECT_THAT(run("tpsrun --mobility street.xml").err, mentions("no traffic"));
  EXPECT_EQ(run("tpsgen --mobility street.xml --positions-at 1").err, "");
}

TEST_F(Traces, GeneratedFlowsAndTheFactsKeepToTheTimeThatHasNodes) {
  write_street(5000, 5040);
  const std::string flags = "--mobility street.xml --set traffic.flows=20";
  EXPECT_EQ(tpsrun(flags).err, "");
  const Json result = result_of(flags);
  EXPECT_EQ(result["scenario"]["inputs"]["mean_present"], 3);
  EXPECT_GT(result["metrics"]["sent"], 200);
  EXPECT_GT(result["metrics"]["delivery_ratio"], 0.95);
}

TEST_F(Traces, TheUsualMistakesGetAWarning) {
  const std::string walk = "--mobility walk.tcl --traffic flows.tcl ";
  EXPECT_THAT(tpsrun(walk + "--set duration=4").err, mentions("1 of 2 flows start after"));
  EXPECT_THAT(tpsrun(walk + "--set radio.range=10").err, mentions("almost never connected"));
  EXPECT_THAT(tpsrun("--mobility walk.tcl").err, mentions("no traffic is given"));
  folder.write("gps.csv", "t,id,x,y\n0,a,8.541,47.376\n9,a,8.542,47.377\n");
  EXPECT_THAT(tpsrun("--mobility gps.csv").err,
              mentions("look like degrees", "mobility.coordinates"));
}

TEST_F(Traces, SegmentsOfATraceConvergeToTheSerialRun) {
  write_street(0, 20);
  folder.write("sends.csv",
               "time,from,to,bytes\n1,west,east,9\n19.99,west,east,900\n20,bus.7,west,5\n"
               "30,east,west,70\n");
  const std::string flags = "--mobility street.xml --traffic sends.csv --no-store";
  EXPECT_EQ(
      result_of(flags + " --set parallel.segments=4 --set parallel.iterations=4")["fingerprint"],
      result_of(flags)["fingerprint"]);
}

}  // namespace
}  // namespace tps::test
