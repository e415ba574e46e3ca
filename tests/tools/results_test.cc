#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "support/tools.h"

namespace tps::test {
namespace {

using testing::IsEmpty;
using testing::Not;
using Fields = std::vector<std::string>;

std::vector<Fields> lines_of(const std::string& text) {
  std::vector<Fields> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    std::istringstream words(line);
    lines.emplace_back(std::istream_iterator<std::string>(words),
                       std::istream_iterator<std::string>());
  }
  return lines;
}

// What the usual awk script finds.
struct TraceFigures {
  explicit TraceFigures(const std::string& trace) {
    enum Field { kEvent, kTime, kLayer = 3, kNumber = 5, kType, kSize, kHops = 18 };
    for (const Fields& line : lines_of(trace)) {
      const std::string what = line[kEvent] + " " + line[kLayer];
      const double time = std::stod(line[kTime]);
      if (what == "s AGT") {
        sent_at[line[kNumber]] = time;
      } else if (what == "r AGT" && delivered.insert(line[kNumber]).second) {
        delay += time - sent_at.at(line[kNumber]);
        hops += std::stod(line[kHops]);
      } else if ((what == "s RTR" || what == "f RTR") && line[kType] != "cbr") {
        routing_bytes += std::stoul(line[kSize]);
      }
      frames += what == "s MAC" ? 1 : 0;
    }
  }

  std::map<std::string, double> sent_at;
  std::set<std::string> delivered;
  double delay = 0;
  double hops = 0;
  std::size_t routing_bytes = 0;
  std::size_t frames = 0;
};

class PacketTraces : public ToolTest {};

TEST_F(PacketTraces, AScriptFindsTheRunsOwnFigures) {
  for (const std::string protocol : {"dsdv", "aodv"}) {
    const Json metrics =
        json_of("tpsrun s.toml --trace t.tr --trace-mac --routing " + protocol)["metrics"];
    const TraceFigures found(folder.read("t.tr"));
    const auto delivered = static_cast<double>(found.delivered.size());
    EXPECT_EQ(found.sent_at.size(), metrics["sent"]);
    EXPECT_EQ(found.delivered.size(), metrics["delivered"]);
    EXPECT_NEAR(found.delay / delivered, metrics["mean_delay_s"], 1e-9);
    EXPECT_NEAR(found.hops / delivered, metrics["mean_hops"], 1e-9);
    EXPECT_EQ(found.routing_bytes, metrics["routing_bytes"]);
    EXPECT_EQ(found.frames, metrics["frames_sent"]);
  }
}

TEST_F(PacketTraces, AWindowIsASliceOfTheWholeAndStartsFromAStoredState) {
  for (const std::string plan : {"", " --set parallel.segments=4",
                                 " --set parallel.segments=4 --set parallel.iterations=2"}) {
    const std::string command = "tpsrun s.toml --routing aodv --trace-mac" + plan;
    json_of(command + " --trace whole.tr");
    const Finished window =
        run(command + " --trace part.tr --trace-window 35.5:50 --trace-nodes 3,17");
    EXPECT_THAT(window.err, testing::ContainsRegex("traced 35.5 to 50 s, replayed from [1-9]"));
    const std::string slice =
        run(R"(awk '$2 >= 35.5 && $2 < 50 && ($3 == "_3_" || $3 == "_17_")' whole.tr)").out;
    EXPECT_GT(slice.size(), 1000U);
    EXPECT_TRUE(folder.read("part.tr") == slice) << plan;
  }
}

TEST_F(PacketTraces, WiresharkDecodesEveryFrame) {
  const auto fields = [&](const std::string& arguments) {
    const Finished finished =
        run("tshark -n -r t.pcap -o ip.check_checksum:TRUE -T fields " + arguments);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return lines_of(finished.out);
  };
  for (const std::string protocol : {"dsdv", "aodv"}) {
    const Json result = json_of("tpsrun s.toml --pcap t.pcap --routing " + protocol);
    EXPECT_EQ(
        fields("-e frame.number -Y '!_ws.malformed && !(_ws.expert.severity >= warning)'").size(),
        result["metrics"]["frames_sent"]);
  }
  std::set<std::string> types;
  for (const Fields& message :
       fields("-Y aodv -e aodv.type -e ip.src -e aodv.hopcount -e aodv.orig_ip")) {
    types.insert(message[0]);
    if (message[0] == "1") {
      EXPECT_EQ(message[2] == "0", message[1] == message[3]);
    }
  }
  EXPECT_THAT(types, testing::ElementsAre("1", "2", "3"));
}

TEST_F(PacketTraces, MistakesAreRefusedBeforeTheRunAndCostNoFile) {
  const std::string before = folder.read("s.toml");
  const std::map<std::string, std::string> mistakes{
      {"--trace s.toml", "is no trace"},
      {"--pcap s.toml", "is no trace"},
      {"--trace no/t.tr", "no file can be written"},
      {"--trace t.tr --trace-nodes 99", "'99'"},
      {"--trace t.tr --trace-window 70:80", "ends at 60"},
      {"--trace t.tr --trace-window 5:nan", "is no time"},
      {"--trace-window 1:2", "no trace to limit"},
      {"--trace t.tr --seeds 2", "many runs"}};
  for (const auto& [flags, cause] : mistakes) {
    const Finished finished = run("tpsrun s.toml --no-store " + flags);
    EXPECT_EQ(finished.status, 2) << flags;
    EXPECT_THAT(finished.err, mentions(cause));
  }
  EXPECT_EQ(folder.read("s.toml"), before);
  EXPECT_THAT(folder.files(), testing::ElementsAre("s.toml"));
}

class Reports : public ToolTest {
 protected:
  struct Opened {
    std::string body;  // as the scripts left it
    std::vector<std::string> console;
  };

  // The page's policy forbids every request, and the console shows any that is tried.
  Opened open(const std::string& page) const {
    const Finished finished = run(fmt::format(
        "chromium --headless --no-sandbox --disable-gpu --user-data-dir=browser --no-proxy-server "
        "--disable-background-networking --disable-component-update --host-resolver-rules='MAP * "
        "~NOTFOUND' "
        "--enable-logging=stderr --dump-dom {}",
        page));
    EXPECT_EQ(finished.status, 0) << finished.err;
    const std::size_t begin = finished.out.find("<main>");
    Opened opened{finished.out.substr(begin, finished.out.find("</main>") - begin)};
    std::istringstream log(finished.err);
    for (std::string line; std::getline(log, line);) {
      if (line.find(":CONSOLE") != std::string::npos) {
        opened.console.push_back(line);
      }
    }
    return opened;
  }

  std::string body_of(const std::string& out_folder) const {
    const Opened opened = open(out_folder + "/report.html");
    EXPECT_THAT(opened.console, IsEmpty());
    EXPECT_THAT(opened.body, Not(testing::ContainsRegex("NaN|undefined|Infinity")));
    return opened.body;
  }
};

TEST_F(Reports, OfARunOpensWithoutAnErrorOrARequest) {
  json_of("tpsrun s.toml --out run");
  EXPECT_THAT(body_of("run"), mentions("Exact", "Routing load", "link failure", "<canvas",
                                       "25 nodes", "<path d=\"M", "<td"));

  folder.write("faulty.html",
               folder.read("run/report.html") + "<img src='x.png'><script>oops()</script>");
  EXPECT_THAT(open("faulty.html").console,
              testing::UnorderedElementsAre(mentions("x.png"), mentions("oops")));
}

TEST_F(Reports, OfAWiredRunAndOfOneWithoutTrafficOpen) {
  json_of("tpsrun " TPS_SOURCE_DIR "/scenarios/mux31/base.toml --set duration=0.2 --out wired");
  EXPECT_THAT(body_of("wired"), mentions("Topology", "e → sink: load"));
  json_of("tpsrun s.toml --set traffic.flows=0 --out silent");
  EXPECT_THAT(body_of("silent"), mentions("Of 0 packets"));
}

TEST_F(Reports, OfAStudyOpens) {
  json_of(
      "tpsrun s.toml --sweep routing.protocol=dsdv,aodv --sweep traffic.rate=2,4 --seeds 3 --out "
      "study");
  EXPECT_THAT(body_of("study"),
              mentions("95% intervals", "routing.protocol = aodv", "Save SVG", " ± "));
  json_of("tpsrun s.toml --seeds 3 --out study");
  EXPECT_THAT(body_of("study"), mentions(">seed</text>", "(95%)"));
}

TEST_F(Reports, OfAComparisonOpensAndReplacesNoRun) {
  json_of("tpsrun s.toml --set parallel.segments=4 --set parallel.warmup=2 --out run");
  json_of("tpsdiff run --seeds 3 --out compared");
  EXPECT_THAT(body_of("compared"),
              mentions("noise band", "stroke-dasharray", "warm-up: ", "history: ", "measured: "));
  EXPECT_EQ(run("tpsdiff run --out run").status, 2);
  EXPECT_EQ(run("tpsrun s.toml --out compared").status, 2);
}

TEST_F(Reports, OfTenThousandNodesIsSmallAndSaysWhatItLeftOut) {
  json_of("tpsrun " TPS_SOURCE_DIR
          "/scenarios/staged.toml --set mobility.nodes=10000 --set duration=1 --set "
          "traffic.flows=5000 --set traffic.start=[0.999,50] --out run");
  EXPECT_LT(std::filesystem::file_size(folder.path() / "run/report.html"), 5'000'000U);
  EXPECT_THAT(body_of("run"), mentions("Thinned out to 11 instants", "2,000 of 5,000 flows"));
}

TEST_F(Reports, UsersTextStaysText) {
  folder.write("m.csv", "id,time,x,y\n</script><b>,0,0,0\n=1+1,0,100,0\n\"a,\"\"b c\",0,200,0\n");
  folder.write("<i>.toml", R"(duration = 9
mobility.file = 'm.csv'
routing.protocol = 'aodv'
flow = [{from = '</script><b>', to = '=1+1'}, {from = '=1+1', to = 'a,"b c'}])");
  json_of("tpsrun '<i>.toml' --out run --trace t.tr");
  EXPECT_THAT(body_of("run"),
              mentions("<h1>&lt;i&gt;.toml", ">&lt;/script&gt;&lt;b&gt;<", ">=1+1<", ">a,\"b c<"));
  EXPECT_THAT(folder.read("run/flows.csv"),
              mentions(",</script><b>,'=1+1,", ",'=1+1,\"a,\"\"b c\","));
  EXPECT_EQ(Json::parse(folder.read("run/result.json"))["scenario"]["name"], "<i>.toml");
  EXPECT_THAT(folder.read("t.tr"), mentions(" _a,\"b%20c_ AGT "));
}

class CtrlC : public ToolTest {};

// The signal comes once the first checkpoints are sealed. A shell's background jobs would ignore
// it.
TEST_F(CtrlC, KeepsFinishedWorkAndLeavesEarlierResultsInPlace) {
  const Json earlier = json_of("tpsrun s.toml --no-store --out run");
  const std::string endless = "tpsrun s.toml --set duration=1e5 --out run";
  const Finished stopped =
      run(fmt::format("env --default-signal=INT {} & until ls .tps-store/checkpoints/*/* "
                      ">/dev/null 2>&1; do sleep 0.05; done; kill -INT $!; wait $!",
                      endless));
  EXPECT_EQ(stopped.status, 130);
  EXPECT_THAT(stopped.err, mentions("interrupted"));
  EXPECT_EQ(Json::parse(folder.read("run/result.json")), earlier);
  EXPECT_GT(json_of(endless + " --dry-run")["share_reused"], 0);
}

}  // namespace
}  // namespace tps::test
