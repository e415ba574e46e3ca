#include "scenario/trace_files.h"

namespace tps::test {
namespace {

using testing::ElementsAre;

using Ns2Files = TraceFiles;

const std::string kFlow = R"(set u [new Agent/UDP]
set sink [new Agent/Null]
$ns_ attach-agent $node_(7) $u
$ns_ attach-agent $node_(1) $sink
$ns_ connect $u $sink
set c [new Application/Traffic/CBR]
$c attach-agent $u
$ns_ at 2.5 "$c start"
)";

TEST_F(Ns2Files, ANewTargetEndsTheLegAtThePointReached) {
  const Movement nodes = movement(R"($ns_ at 10 "$node_(0) setdest 20 30 1"
$ns_ at 0 "$node_(0) setdest 80 0 2"
$node_(0) set Y_ 0
$node_(0) set X_ 0)");
  EXPECT_THAT(nodes.position(NodeId{0}, 10s), is_at(20, 0));
  EXPECT_THAT(nodes.position(NodeId{0}, 25s), is_at(20, 15));
  EXPECT_THAT(nodes.position(NodeId{0}, 99s), is_at(20, 30));
  EXPECT_THAT(warnings.lines, testing::IsEmpty());
}

TEST_F(Ns2Files, StopsJumpsTiesAndHeights) {
  const Movement nodes = movement(R"($n0 setdest 100 0 1
$ns at 5 "$n0 setdest 9 9 0"
$ns at 10 "$n0 setdest 5 100 1"
$ns at 12 "$n0 set X_ -40"
$ns at 20 "$n0 setdest 0 0 1"
$ns at 20 "$n0 setdest -40 2 8 2"
$ns at 30 "$n0 setdest 1 1 1e-300")");
  EXPECT_THAT(nodes.position(NodeId{0}, 9s), is_at(5, 0));
  EXPECT_THAT(nodes.position(NodeId{0}, 19s), is_at(-40, 2));
  EXPECT_THAT(nodes.position(NodeId{0}, 22s), is_at(-40, 2, 4));
  EXPECT_THAT(nodes.position(NodeId{0}, 99s), is_at(-40, 2, 8));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("m:1", "initial X_ or Y_")));
}

TEST_F(Ns2Files, SpellingsCommentsAndHopCountsChangeNothing) {
  const Digest plain =
      movement("$node_(3) set X_ 1\n$ns_ at 2 \"$node_(3) setdest 5 5 1\"").digest();
  EXPECT_EQ(plain, movement(R"(  # $ns_ at 1 "$node_(3) setdest 9 9 9"
set god_ [God instance]
set n3 [$ns node]; $n3 set X_ 1.0e+0 ;# placed
$god_ set-dist 0 3 16777215
$ns at 1 "$god_ set-dist 0 3 1"# timed
$ns  at +2.0 \
   { \$node(3) setdest 5 5 1 })")
                       .digest());
}

TEST_F(Ns2Files, NodesKeepTheirIdsAndGapsAreNotFilled) {
  const Movement nodes = movement("$node_(10) set X_ 1\n$node_(2) set X_ 1\n$bs2 set X_ 1");
  ASSERT_EQ(nodes.node_count(), 3U);
  EXPECT_EQ(nodes.name(NodeId{0}), "2");
  EXPECT_EQ(nodes.find("10"), NodeId{1});
  EXPECT_EQ(nodes.find("bs2"), NodeId{2});
}

TEST_F(Ns2Files, NegativeTimesArePlayedBeforeTheStart) {
  const Movement nodes = movement("$ns_ at -10 \"$n0 setdest 100 0 1\"\n$n0 set X_ 0;$n0 set Y_ 0");
  EXPECT_THAT(nodes.position(NodeId{0}, 0s), is_at(10, 0));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("m:1", "negative times")));
}

TEST_F(Ns2Files, ASwitchedOffNodeIsAbsentButMovesOn) {
  const Movement nodes = movement(R"($n0 setdest 100 0 1
$ns at 5 "$n0 switch ON"
$ns at 8 "$n0 shutdown"
$ns at 20 "$n0 on")");
  EXPECT_FALSE(nodes.position(NodeId{0}, 4s));
  EXPECT_THAT(nodes.position(NodeId{0}, 5s), is_at(5, 0));
  EXPECT_FALSE(nodes.position(NodeId{0}, 8s));
  EXPECT_THAT(nodes.position(NodeId{0}, 30s), is_at(30, 0));
}

TEST_F(Ns2Files, ABadMovementLineIsRefusedWithItsNumber) {
  for (const auto& [line, cause] :
       Cases{{"$ns_ at 1 \"$n0 setdest 1 2\"", "a word is missing"},
             {"$ns_ at \"$n0 setdest 1 2 3\"", "a word is missing"},
             {"$ns_ at 1 \"$n0 setdest 1 2 -3\"", "speed '-3' is out of range"},
             {"$ns_ at 1 \"$n0 setdest 1,5 2 3\"", "'1,5' is not a number"},
             {"$ns_ at 1 \"$n0 setdset 1 2 3\"", "did you mean 'setdest'?"},
             {"$ns_ at 1 \"$n0 setdest 1 2", "not closed"},
             {"$n0 set X_ nan", "not a number"},
             {"$n0 set x_ 1", "write X_"},
             {"$n0 set W_ 1", "write X_"},
             {"$n0 set X_ [expr rand()]", "runs no Tcl"},
             {"$node_(-1) set X_ 1", "no usable node id"},
             {"$node_($i) set X_ 1", "runs no Tcl"},
             {"for {set i 0} {$i < 3} {incr i} {\n}", "a Tcl program"}}) {
    const std::string text = "$n0 set X_ 1\n\n" + line;
    EXPECT_THAT(input_error_of([&] { movement(text); }), mentions("m:3: ", cause));
  }
  EXPECT_THAT(input_error_of([&] { movement("# empty"); }), mentions("places no node"));
}

TEST_F(Ns2Files, AFlowFollowsTheLinksBetweenObjectsAndHasTheDefaultsOfNs2) {
  const std::vector<Flow> flows = traffic(kFlow).flows;
  ASSERT_EQ(flows.size(), 1U);
  EXPECT_EQ(flows[0].from, NodeId{1});
  EXPECT_EQ(flows[0].to, NodeId{0});
  EXPECT_EQ(flows[0].size.value, 210U);
  EXPECT_EQ(flows[0].gap, 3750us);
  EXPECT_EQ(flows[0].active, (Interval{2500ms, kNever}));
  EXPECT_FALSE(flows[0].jittered);
}

TEST_F(Ns2Files, RatesHaveUnitsAndLargeSendsAreSplit) {
  const std::string sized = kFlow + "$c set packetSize_ 1500\n";
  EXPECT_EQ(traffic(sized + "$c set rate_ 0.5Mb").flows.at(0).gap, 24ms);
  EXPECT_EQ(traffic(sized + "$c set rate_ 1kB").flows.at(0).gap, 1500ms);
  EXPECT_EQ(traffic(sized).flows.at(0).packets_per_send(), 2U);
  EXPECT_EQ(traffic(sized + "$u set packetSize_ 1500").flows.at(0).packets_per_send(), 1U);
}

TEST_F(Ns2Files, ASizeAfterTheIntervalChangesItWithAWarning) {
  const Flow flow = traffic(kFlow + "$c set interval_ 0.25\n$c set packetSize_ 420").flows.at(0);
  EXPECT_EQ(flow.gap, 500ms);
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("t:10", "set packetSize_ first")));
}

TEST_F(Ns2Files, ASourceMayStopAndStartAgain) {
  const auto flows = traffic(kFlow + "$ns_ at 9 \"$c start\"\n$ns_ at 4 \"$c stop\"").flows;
  ASSERT_EQ(flows.size(), 2U);
  EXPECT_EQ(flows[0].active, (Interval{2500ms, 4s}));
  EXPECT_EQ(flows[1].active, (Interval{9s, kNever}));
}

// ns-2.35 sends 10 packets with a limit of 10, and 4 with a limit of 3.
TEST_F(Ns2Files, ThePacketLimitCountsOverAllStartsButEachStartSendsOne) {
  const std::string restarted =
      kFlow + "$c set interval_ 1\n$ns_ at 8 \"$c stop\"\n$ns_ at 12 \"$c start\"\n";
  const auto limits = [&](const std::string& most) {
    const std::vector<Flow> flows = traffic(restarted + "$c set maxpkts_ " + most).flows;
    return std::vector{flows.at(0).most_sends, flows.at(1).most_sends};
  };
  EXPECT_THAT(limits("10"), ElementsAre(10, 4));
  EXPECT_THAT(limits("3"), ElementsAre(3, 1));
  EXPECT_THAT(limits("0"), ElementsAre(0, 0));
}

TEST_F(Ns2Files, ABadTrafficLineIsRefusedWithItsNumber) {
  for (const auto& [line, cause] :
       Cases{{"set t [$ns_ create-connection TCP $n1 TCPSink $n7 0]", "TCP"},
             {"set t [new Agent/TCP/Reno]", "not CBR over UDP"},
             {"$ns_ attach-agent $node_(8) $u", "no node '8'"},
             {"$d set rate_ 1", "no agent or source"},
             {"$c set rate_ 0", "above 0"},
             {"$c set intervall_ 1", "did you mean 'interval_'?"},
             {"$ns_ at 5 \"$c set rate_ 1Mb\"", "during the run"},
             {"set d [new Application/Traffic/CBR]", "feeds no UDP agent"}}) {
    const std::string text = kFlow + line;
    EXPECT_THAT(input_error_of([&] { traffic(text); }), mentions("t:9: ", cause));
  }
  EXPECT_THAT(input_error_of([&] { traffic("\n"); }), mentions("is empty"));
}

TEST_F(Ns2Files, AFlowToItsOwnNodeIsRefused) {
  EXPECT_THAT(refusal_of_traffic(kFlow + "$ns_ attach-agent $node_(7) $sink"),
              mentions("t:1: ", "its own node"));
}

TEST_F(Ns2Files, AnActivityFileSaysWhenVehiclesArePresent) {
  const std::string vehicles = R"($node_(0) set X_ 1; $node_(0) set Y_ 1
$ns_ at 0 "$node_(0) setdest 1 1 0"
$node_(1) set X_ 9; $node_(1) set Y_ 9
$ns_ at 4 "$node_(1) setdest 9 9 0")";
  EXPECT_THAT(where(movement(vehicles), "1", 0s), is_at(9, 9));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("mobility.activity")));

  warnings.lines.clear();
  const Movement nodes = movement(vehicles, {.activity = scratch.write("a", R"(
$ns_ at 0 "$g(0) start"; # SUMO-ID: bus
$ns_ at 4 "$g(1) start"
$ns_ at 6 "$g(1) stop"
$ns_ at 7 "$g(2) start")")});
  EXPECT_EQ(nodes.stay_at(NodeId{1}, 5s), (Interval{4s, 6s}));
  EXPECT_THAT(warnings.lines, ElementsAre(mentions("a:5: ", "'2'", "no movement")));
}

TEST_F(Ns2Files, TheOnesReportIsNotTakenForSumosExport) {
  movement(R"($n0 set X_ 1; $n0 set Y_ 1; $n1 set X_ 9; $n1 set Y_ 9
$ns_ at 1 "$n0 setdest 1 1 2"; $ns_ at 1 "$n0 setdest 5 5 2"
$ns_ at 4 "$n1 setdest 9 9 2"; $ns_ at 4 "$n1 setdest 5 5 2")");
  EXPECT_THAT(warnings.lines, testing::IsEmpty());
}

TEST_F(Ns2Files, AWholeScriptGivesMovementAndTraffic) {
  const std::string nodes = R"(set val(stop) 40
set n1 [$ns node]; $n1 set X_ 3; $n1 set Y_ 4
set n7 [$ns node]; $n7 set X_ 5; $n7 set Y_ 6
$ns initial_node_pos $n1 20
proc finish {} {
  $ns flush-trace
}
)";
  const std::string whole = nodes + kFlow + "$ns at $val(stop) \"$c stop\"";
  EXPECT_EQ(trace(whole).notes.last, 40s);
  EXPECT_EQ(traffic(whole).flows.at(0).active, (Interval{2500ms, 40s}));
}

TEST_F(Ns2Files, ARoutingAgentSwitchesItsNode) {
  const Movement nodes = movement(R"($node_(0) set X_ 1
set agent [$node_(0) agent 255]
$ns_ at 3 "$agent deactivate")");
  EXPECT_EQ(nodes.stay_at(NodeId{0}, 1s), (Interval{0s, 3s}));
}

}  // namespace
}  // namespace tps::test
