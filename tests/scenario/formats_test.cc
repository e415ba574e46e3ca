#include <fmt/core.h>

#include "reader_checks.h"
#include "scenario/trace_files.h"
#include "support/property.h"

namespace tps::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const Cases kWalks{{"walk.tcl", "ns-2"},
                   {"walk.movements", "BonnMotion 2D"},
                   {"walk.xml", "SUMO FCD"},
                   {"walk.one", "The ONE"},
                   {"walk.csv", "CSV"}};

std::string with_crlf(std::string_view text) {
  std::string saved;
  for (const char letter : text) {
    saved += letter == '\n' ? "\r\n" : std::string(1, letter);
  }
  return saved;
}

std::string in_utf16(std::string_view ascii) {
  std::string saved = "\xff\xfe";
  for (const char letter : ascii) {
    saved += {letter, '\0'};
  }
  return saved;
}

using AnyFormat = TraceFiles;

TEST_F(AnyFormat, OneMovementInEachFormatGivesTheSamePositions) {
  for (const auto& [name, format] : kWalks) {
    const auto [nodes, notes] = trace(shipped_trace(name));
    EXPECT_EQ(notes.format, format);
    EXPECT_EQ(notes.last, 30s) << name;
    EXPECT_EQ(nodes.node_count(), 4U) << name;
    EXPECT_THAT(where(nodes, "0", 5s), is_at(15, 20)) << name;
    EXPECT_THAT(where(nodes, "1", 30s), is_at(200, 0)) << name;
    EXPECT_THAT(where(nodes, "2", 25s), is_at(430, 150.5)) << name;
    EXPECT_THAT(where(nodes, "3", 12500ms), is_at(590, -20.25)) << name;
  }
  EXPECT_THAT(warnings.lines, IsEmpty());
}

TEST_F(AnyFormat, EncodingsLineEndsAndBlankLinesChangeNothing) {
  for (const auto& [name, format] : kWalks) {
    const std::string text = shipped_trace(name);
    const Digest clean = movement(text).digest();
    for (const std::string& saved : {"\xef\xbb\xbf" + text, in_utf16(with_crlf(text)),
                                     "\n\n" + text + "\n \n", text.substr(0, text.size() - 1)}) {
      EXPECT_EQ(movement(saved).digest(), clean) << name;
    }
  }
}

TEST_F(AnyFormat, TheFormatCanBeOverridden) {
  const std::string two_waypoints = "0 1 2 3\n0 2 5 6\n";
  EXPECT_EQ(trace(two_waypoints).notes.format, "CSV");
  EXPECT_THAT(where(movement(two_waypoints, {.format = MovementFormat::bonnmotion}), "1", 0s),
              is_at(2, 5, 6));
}

TEST_F(AnyFormat, AnAbsurdValueOrACutIsRefusedWithItsLine) {
  const std::string step = "<fcd-export>\n<timestep time='1'>\n";
  for (const auto& [text, cause] :
       Cases{{"t,id,x,y\n0,a,1,2\n1,a,NaN,2\n", "'NaN' is not a number"},
             {"t,id,x,y\n0,a,1,2\n1e300,a,1,2\n", "out of range"},
             {"t,id,x,y\n0,a,1,2\n1,a,1", "missing"},
             {"t,id,x,y\n0,a,1,2\n1", "only a time"},
             {"t,id,x,y\n0,a,1,2\n1,,1,2\n", "the id is missing"},
             {"t,id,x,y\n0,a,1,2\n1,a,1,5,2\n", "5 cells"},
             {"t,id,x,y\n0,a,1,2\n1," + std::string(300, 'a') + ",1,2\n", "too long"},
             {"t,id,x,y\n0,a,1,2\n1,\"a,1,2\n", "not closed"},
             {std::string("t,id,x,y\n0,a,1,2\n") + '\0', "binary"},
             {"0 9 0 9 0 9\n0 a 1 2\n1 a inf 2\n", "'inf' is not a number"},
             {"0 9 0 9 0 9\n0 a 1 2\n1 a 1", "3 fields"},
             {"0 1 2\n0 1 2 5 3 4\n0 1 2 5 3", "do not make waypoints"},
             {"0 1 2\n0 1 2 5 3 4\n9 1 2 5 3 4\n", "the time falls"},
             {"0 1 2\n0 1 2 5 3 4\n0 1 2 9e8 3 4\n", "out of range"},
             {step + "<vehicle id='a' x='-inf' y='1'/>", "'-inf' is not a number"},
             {step + "<vehicle id='a' x='1'/>", "missing"},
             {step + "<vehicle id='a' x='1' y='1'", "no whole timestep"},
             {step + "</timestep><timestep time='0'>", "the time falls"},
             {step + "</vehicle>", "not sound XML"},
             {"<?xml version='1.0'?>\n\n<routes/>", "not 'fcd-export'"}}) {
    EXPECT_THAT(refusal_of_movement(text), mentions("m:3: ", cause));
  }
}

// One of the shipped traces, perhaps cut short, with a few stretches replaced.
std::string mangled(const std::string& name) {
  const std::vector<std::string> insertions{
      "",  "\n", " ", ",", ";",   "\"",  "{",     "}",      "[",   "$",    "\\",  "#",      "<",
      ">", "-",  ".", "0", "1e9", "nan", "1e308", "1e-300", "(s)", "\xff", "1:2", "9999999"};
  std::string text = shipped_trace(name);
  const auto any_place = [&] { return Dice::integer(0, static_cast<int>(text.size())); };
  for (int edits = Dice::integer(1, 3); edits > 0; --edits) {
    const int place = any_place();
    const int length = Dice::integer(0, 6);
    text.replace(place, length,
                 insertions[Dice::integer(0, static_cast<int>(insertions.size()) - 1)]);
  }
  return Dice::chance(0.2) ? text.substr(0, any_place()) : text;
}

TEST_F(AnyFormat, AMangledFileIsReadSoundlyOrRefusedWithItsLine) {
  for (const auto& sample : Cases{{"ns2", "walk.tcl"},
                                  {"bonnmotion", "walk.movements"},
                                  {"fcd", "walk.xml"},
                                  {"one", "walk.one"},
                                  {"csv", "walk.csv"},
                                  {"ns2_traffic", "flows.tcl"},
                                  {"csv_traffic", "flows.csv"},
                                  {"csv_traffic", "packets.csv"}}) {
    check_property(120, [&] {
      const NamedFile file = scratch.write("m", mangled(sample.second));
      const std::optional<std::string> fault = fuzz::fault_in_reading(
          Dice::chance(0.3) ? "any" : sample.first, file.path, Dice::integer(0, 139));
      EXPECT_EQ(fault, std::nullopt) << scratch.read("m");
      return !fault;
    });
  }
}

using BonnMotionFiles = TraceFiles;

TEST_F(BonnMotionFiles, HeightsAreToldFromTheNumbersAMarkOrTheUser) {
  EXPECT_THAT(where(movement("0 9 9 0 10 9 9 8\n"), "0", 5s), is_at(9, 9, 4));
  const std::string either = "0 1 1 1 2 3 4 4 5 6 7 8\n";
  EXPECT_THAT(refusal_of_movement(either), mentions("m:1: ", "mobility.dimensions"));
  EXPECT_THAT(where(movement("#3D\n" + either), "0", 9s), is_at(6, 7, 8));
  EXPECT_THAT(where(movement(either, {.dimensions = Dimensions::two}), "0", 9s), is_at(7, 8));
}

TEST_F(BonnMotionFiles, TheParamsFileTellsAStatusFromAHeight) {
  scratch.write("m.params", "model=DisasterArea\ndim=3\n");
  const Movement nodes = movement("0 0 0 0 10 10 0 2 20 20 0 1\n");
  EXPECT_THAT(where(nodes, "0", 5s), is_at(5, 0));
  EXPECT_FALSE(where(nodes, "0", 15s));
  EXPECT_THAT(where(nodes, "0", 25s), is_at(20, 0));
}

using OneFiles = TraceFiles;

TEST_F(OneFiles, TimesCountFromTheHeadersAndASingleRowIsAFixedNode) {
  const Movement nodes = movement("100 900 5 50 5 50\n100 p1 5 5\n100 ap 7 7\n110 p1 15 5\n");
  EXPECT_THAT(where(nodes, "p1", 4s), is_at(9, 5));
  EXPECT_THAT(where(nodes, "ap", 99s), is_at(7, 7));
}

using FcdFiles = TraceFiles;

const std::string kStreet = R"(<?xml version="1.0"?>
<!-- <?xml version="1.0"?> <configuration> --begin 0 </configuration> -->
<fcd-export>
<timestep time="0.5"><vehicle y="2" id="flow.1" x="0" lane="a#1"/></timestep>
<timestep time="1.0"><vehicle id="flow.1" x="10" y="2"/><person id="flow.1" x="3" y="3" z="1"/></timestep>
<timestep time="1.5"/>
<timestep time="2.0"><vehicle id="flow.1" x="900" y="2"/><vehicle id="flow.10" x="5" y="5"/></timestep>
)";

TEST_F(FcdFiles, ANodeIsPresentOnlyWhileItIsListed) {
  const Movement nodes = movement(kStreet + "</fcd-export>");
  EXPECT_THAT(nodes.outline().names, ElementsAre("flow.1", "flow.10", "person:flow.1"));
  EXPECT_FALSE(where(nodes, "flow.1", 400ms));
  EXPECT_THAT(where(nodes, "flow.1", 750ms), is_at(5, 2));
  EXPECT_FALSE(where(nodes, "flow.1", 1200ms));
  EXPECT_THAT(where(nodes, "flow.1", 2s), is_at(900, 2));
  EXPECT_FALSE(where(nodes, "flow.1", 2100ms));
  EXPECT_THAT(where(nodes, "person:flow.1", 1s), is_at(3, 3, 1));
  EXPECT_THAT(where(movement(kStreet, {.presence = Presence::first_to_last}), "flow.1", 1500ms),
              is_at(455, 2));
}

TEST_F(FcdFiles, AnInterruptedFileIsReadToItsLastWholeStep) {
  const Trace cut = trace(kStreet + R"(<timestep time="3"><vehicle id="new" x="1" y="1"/><veh)");
  EXPECT_EQ(cut.notes.last, 2s);
  EXPECT_FALSE(cut.movement.find("new"));
  EXPECT_THAT(warnings.lines, testing::Contains(mentions("m:8: ", "cut short")));
}

// At 60 degrees north, a degree is 55,800 m of longitude and 111,412 m of latitude.
TEST_F(FcdFiles, DegreesAreToldFromTheCommentOrTheSpeedAndProjected) {
  const auto steps = [](const char* speed) {
    return fmt::format(R"(<fcd-export>
<timestep time="0"><vehicle id="a" x="10" y="60" speed="{0}"/></timestep>
<timestep time="10"><vehicle id="a" x="10.001" y="60.001" speed="{0}"/></timestep></fcd-export>)",
                       speed);
  };
  const std::string comment = "<!-- <fcd-output.geo value=\"true\"/> -->";
  EXPECT_THAT(where(movement(comment + steps("0")), "a", 10s), is_at(55.8, 111.412, 0, 0.01));
  EXPECT_THAT(where(movement(steps("12")), "a", 10s), is_at(55.8, 111.412, 0, 0.01));
  EXPECT_THAT(where(movement(steps("12"), {.coordinates = CoordinateUnit::metres}), "a", 0s),
              is_at(10, 60));
}

using MovementTables = TraceFiles;

TEST_F(MovementTables, ASavedTableReadsLikeACleanOne) {
  for (const char* text :
       {"time,id,x,y\n0,car 1,1250.5,2\n10,car 1,1260.5,4\n",
        "Time;ID;X;Y\n0;car 1;1250,5;2\n10;car 1;1260,5;4\n",
        "Time;ID;X;Y\n0;car 1;1.250,50;2\n10;car 1;1.260,50;4\n",
        "Y\tX\tNODE\tT\n4\t1260.5\tcar 1\t10\n2\t1250.5\tcar 1\t0\n",
        "Drive of 3 May,,,\n,,,\ntime,id,x,y\n0,car 1,1250.5,2\n,,,\n\n10,car 1,1260.5,4\n",
        "sep=;\ntime;id;x;y;note\n0;car 1;1250.5;2;\"a;\nb\"\n10;car 1;1260.5;4;\n",
        "#Time(ms), Device ID, X [km], y_m\n0 , car 1 , 1.2505 , 2\n1e4 , car 1 , 1.2605 , 4\n",
        "time,id,x,y\n\"0\",\"car 1\",\"1,250.5\",2\n10,car 1,\"1,260.5\",4\n",
        "time,id,x,y\n2024-03-31T23:59:55Z,car 1,1250.5,2\n"
        "2024-04-01 02:00:05+02:00,car 1,1260.5,4\n",
        "time;id;x;y\n31.03.2024 23:59:55;car 1;1250,5;2\n01.04.2024 00:00:05;car 1;1260,5;4\n",
        "time,id,x,y\n-,,-,-\n0,car\u00a01,1250.5,2\n10,car 1,1260.5,4\n",
        "time,id,x,y\n1700000000000,car 1,1250.5,2\n1700000010000,car 1,1260.5,4\n"}) {
    EXPECT_THAT(where(movement(text), "car 1", 5s), is_at(1255.5, 3)) << text;
  }
  EXPECT_THAT(warnings.lines, IsEmpty());
}

TEST_F(MovementTables, AnAmbiguityNamesTheKeyThatSettlesIt) {
  const std::string grouped = "time\tid\tx\ty\n0\ta\t1,250\t2\n";
  EXPECT_THAT(refusal_of_movement(grouped), mentions("m:2: ", "'1,250'", "mobility.decimal"));
  EXPECT_THAT(where(movement(grouped, {.table = {.decimal = DecimalMark::comma}}), "a", 0s),
              is_at(1.25, 2));

  const std::string foreign = "Knoten;Zeit;Ost;Nord\n3;0;7;8\n";
  EXPECT_THAT(refusal_of_movement(foreign), mentions("m:1: ", "mobility.columns"));
  EXPECT_THAT(where(movement(foreign, {.table = {.columns = {"id", "time", "x", "y"}}}), "3", 0s),
              is_at(7, 8));
  EXPECT_THAT(refusal_of_movement("time,id,x\n0,1,2\n"), mentions("m:1: ", "'time,id,x'"));
}

TEST_F(MovementTables, ADateIsReadInAnyFormThatHasOneReading) {
  const auto table = [](const std::string& time) { return "time,id,x,y\n" + time + ",a,1,2\n"; };
  const auto origin = [&](const std::string& time, DateOrder order = {}) {
    return trace(table(time), {.table = {.date_order = order}}).notes.clock_origin.value();
  };
  for (const char* time : {"31/03/2024 14:05", "3/31/24 2:05:00 PM", "31-Mar-24 14:05",
                           "31 Mar 2024 14:05", "2024/03/31 14:05", "31.03.24 14:05"}) {
    EXPECT_EQ(origin(time), origin("2024-03-31T14:05:00Z")) << time;
  }
  EXPECT_EQ(origin("01/02/2024 12:30 AM", DateOrder::day_first), origin("2024-02-01 00:30"));
  EXPECT_EQ(origin("01/02/2024 12:30 PM", DateOrder::month_first), origin("2024-01-02 12:30"));
  EXPECT_THAT(refusal_of_movement(table("01/02/2024 10:00")),
              mentions("m:2: ", "two ways", "mobility.date_order"));
  EXPECT_THAT(input_error_of([&] { origin("31/03/2024", DateOrder::month_first); }),
              mentions("m:2: ", "stated order"));
  EXPECT_THAT(refusal_of_movement(table("31/13/2024 10:00")), mentions("m:2: ", "is no time"));
}

TEST_F(MovementTables, TimesOfDayThatPassMidnightDrawOneWarning) {
  const std::string evening = "time,id,x,y\n23:59:55,a,0,0\n";
  EXPECT_THAT(where(movement(evening + "24:00:05,a,10,0\n"), "a", 24h), is_at(5, 0));
  movement("time,id,x,y\n86395,a,0,0\n5,a,10,0\n");
  EXPECT_THAT(warnings.lines, IsEmpty());

  movement(evening + "00:00:05,a,10,0\n23:59:55,b,0,0\n00:00:05,b,10,0\n");
  EXPECT_THAT(warnings.lines, testing::ElementsAre(mentions("m:3: ", "'00:00:05'", "next day")));
}

TEST_F(MovementTables, IdsThatAreAllWholeFloatsAreIntegers) {
  const auto names = [&](const char* one, const char* other) {
    return movement(fmt::format("t;id;x;y\n0;{};0;0\n0;{};0;0\n", one, other)).outline().names;
  };
  EXPECT_THAT(names("1.0", "1.200e+01"), ElementsAre("1", "12"));
  EXPECT_THAT(names("1,00", "2,00"), ElementsAre("1", "2"));
  EXPECT_THAT(names("1.0", "1.1"), ElementsAre("1.0", "1.1"));
  EXPECT_THAT(names("1.0", "1.00"), ElementsAre("1.0", "1.00"));
}

TEST_F(MovementTables, WithoutAHeaderTheAssumedOrderIsStated) {
  EXPECT_THAT(where(movement("3 0.0 0 0\n3 0.5 4 0\n4 0.0 1 1\n"), "3", 250ms), is_at(2, 0));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("id, time, x, y", "mobility.columns")));
  EXPECT_THAT(where(movement("0,5 3 12,5 133,25\n"), "3", 1s), is_at(12.5, 133.25));
}

TEST_F(MovementTables, WhetherANodeParksOrLeavesIsAStatedChoice) {
  const std::string text = "t,id,x,y\n0,a,0,0\n5,a,5,0\n0,b,0,0\n9,b,0,0\n";
  EXPECT_FALSE(where(movement(text, {.presence = Presence::first_to_last}), "a", 6s));
  EXPECT_THAT(warnings.lines, IsEmpty());
  EXPECT_THAT(where(movement(text), "a", 6s), is_at(5, 0));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("mobility.presence")));
}

TEST_F(MovementTables, SumosConverterListsWhoIsPresent) {
  const Movement nodes = movement(
      "timestep_time;vehicle_angle;vehicle_id;vehicle_x;vehicle_y\n"
      "0.00;90;v;1;1\n1.00;;;;\n2.00;90;v;5;1\n");
  EXPECT_FALSE(where(nodes, "v", 1s));
  EXPECT_THAT(where(nodes, "v", 2s), is_at(5, 1));
}

TEST_F(MovementTables, LongitudeAndLatitudeAreProjected) {
  EXPECT_THAT(where(movement("time,id,lat,lon\n0,a,60,10\n0,b,60.001,10\n"), "b", 0s),
              is_at(0, 111.412, 0, 0.01));
}

using TrafficTables = TraceFiles;

TEST_F(TrafficTables, AFlowCanBeWrittenInManyWays) {
  for (const char* text :
       {"from,to,start,stop,rate,bytes\n7,1,2.5,10,4,500\n",
        "Flows\nSize;Dst;Src;Interval (ms);Start;Duration\n500;1;7;250;2,5;7,5\n",
        "source,sink,begin,end,rate (kbps),bytes\n7.0,1.0,2.5,10,16,500\n"}) {
    const Flow flow = traffic(text).flows.at(0);
    EXPECT_EQ(std::pair(flow.from, flow.to), std::pair(NodeId{1}, NodeId{0})) << text;
    EXPECT_EQ(flow.active, (Interval{2500ms, 10s})) << text;
    EXPECT_EQ(flow.gap, 250ms) << text;
    EXPECT_EQ(flow.size.value, 500U) << text;
  }
  EXPECT_THAT(warnings.lines, IsEmpty());
}

TEST_F(TrafficTables, BesideDecimalPointsAQuotedCommaSetsOffThousands) {
  EXPECT_EQ(traffic("time,from,to,bytes\n0.5,1,7,\"1,200\"\n").flows.at(0).size.value, 1200U);
}

TEST_F(TrafficTables, SinglePacketsLeaveAtTheirTimesWithTheirSizes) {
  const Flow flow = traffic("time,from,to,bytes\n9,1,7,30\n2,1,7,10\n2,1,7,20\n").flows.at(0);
  std::vector<std::pair<Time, std::uint32_t>> sent;
  for (SendTimes sends(flow, Seed{}, 0s); sends.time() != kNever; sends.advance()) {
    sent.emplace_back(sends.time(), sends.size().value);
  }
  EXPECT_THAT(sent, ElementsAre(std::pair(2s, 10), std::pair(2s, 20), std::pair(9s, 30)));
  EXPECT_EQ(SendTimes(flow, Seed{}, 3s).number(), 2U);
}

TEST_F(TrafficTables, TimestampsCountFromTheMovementsFirst) {
  const TraceNotes notes = trace("time,id,x,y\n2024-05-01T08:00:00,1,0,0\n").notes;
  EXPECT_EQ(
      traffic("time,from,to,bytes\n2024-05-01T08:01:00,1,7,9\n", notes).flows.at(0).active.begin,
      60s);
}

TEST_F(TrafficTables, ABadRowIsRefusedAndAnIdleColumnReported) {
  const std::string header = "from,to,start,rate,bytes,protocol\n";
  for (const auto& [row, cause] : Cases{{"1,7,0,1,512,TCP", "TCP"},
                                        {"1,8,0,1,512", "no node '8'"},
                                        {"1,1,0,1,512", "to itself"},
                                        {"1,7,-1,1,512", "before the run"},
                                        {"1,7,0,0,512", "out of range"},
                                        {"1,7,0,1,51.2", "has a fraction"},
                                        {"1,7,0", "missing"}}) {
    EXPECT_THAT(refusal_of_traffic(header + row), mentions("t:2: ", cause));
  }
  traffic("from,to,strat,rate,bytes\n1,7,5,1,512");
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("t:1: ", "'strat'")));
}

}  // namespace
}  // namespace tps::test
