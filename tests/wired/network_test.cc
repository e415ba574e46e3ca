#include <fmt/core.h>

#include "support/property.h"
#include "support/scenarios.h"
#include "tps/metrics/metric.h"
#include "tps/wired/model.h"

namespace tps::test {
namespace {

using namespace std::chrono_literals;

double figure(const char* metric, const Tally& tally) {
  return metric_named(metric).of(tally, 1s).value();
}

// Poisson arrivals at one queue whose packets take 1 ms.
constexpr const char* kOneQueue = R"(duration = 60
network.parts = {a = {type = 'host', queue = 100_000}, b = {type = 'host'}}
network.links.ab = {from = 'a', to = 'b', rate = 1e6, delay = 0}
flow = [{from = 'a', to = 'b', model = 'poisson', bytes = 125, rate = 700}])";

Range over_seeds(const char* metric, Overrides overrides) {
  std::vector<double> values;
  overrides.emplace_back();
  for (int seed = 1; seed <= 20; ++seed) {
    overrides.back() = fmt::format("seed={}", seed);
    values.push_back(figure(metric, run_of(scenario_of(kOneQueue, overrides)).tally));
  }
  return interval_of_mean(values);
}

TEST(WiredQueue, MeanDelayIsThatOfMD1) {
  const double theory = 1e-3 * (1 + 0.7 / (2 * (1 - 0.7)));  // Pollaczek and Khinchine
  const Range measured = over_seeds("mean_delay_s", {});
  EXPECT_TRUE(measured.contains(theory)) << measured.low << " to " << measured.high;
  EXPECT_LT(measured.high - measured.low, 0.03 * theory);
}

// With one place to wait, a departure leaves the system empty with probability e^-load.
TEST(WiredQueue, LossIsThatOfMD12) {
  const double theory = 1 - 1 / (std::exp(-0.7) + 0.7);
  const Range measured = over_seeds("loss_ratio", {"part.a.queue=1"});
  EXPECT_TRUE(measured.contains(theory)) << measured.low << " to " << measured.high;
  EXPECT_LT(measured.high - measured.low, 0.03 * theory);
}

TEST(WiredRouting, TakesTheFewestHopsButNeverThroughAHost) {
  const Tally tally = Trial(scenario_of(R"(duration = 1
flow = [{from = 'h.0', to = 'h.1', bytes = 1250}]
[network]
parts = {h = {type = 'host', count = 3}, r = {type = 'router', count = 5}}
links.shortcut = {from = 'h.2', to = 'h.0'}
links.shortcut2 = {from = 'h.2', to = 'h.1'}
links.a = {from = 'h.0', to = 'r.0'}
links.b = {from = 'r.0', to = 'r.1'}
links.c = {from = 'r.1', to = 'r.2'}
links.d = {from = 'r.2', to = 'r.4'}
links.e = {from = 'r.4', to = 'r.0', delay = 0.1}
links.f = {from = 'r.4', to = 'h.1'})"))
                          .finish();
  EXPECT_EQ(tally.hops, 3U);
  EXPECT_DOUBLE_EQ(figure("mean_delay_s", tally), 0.102 + 3 * 100e-6);
}

TEST(WiredMultiplexer, TwoFullInputsFillItsBufferAndLoseHalf) {
  const Tally tally = Trial(scenario_of(R"(duration = 2
flow = [{from = 's.*', to = 'sink', bytes = 125, rate = 1000, stop = 1}]
[network]
parts = {s = {type = 'host', count = 2}, m = {type = 'multiplexer', queue = 10}, sink = {type = 'host'}}
links.in = {from = 's.*', to = 'm', rate = 1e6}
links.out = {from = 'm', to = 'sink', rate = 1e6})"))
                          .finish();
  EXPECT_EQ(tally.delivered, 1000U + 10);
  EXPECT_EQ(drops(tally, DropReason::queue_full), 990U);
}

// The records of sends, of deliveries, and of frames on the links of [network] itself.
std::vector<Record> top_level_trace(const Scenario& scenario) {
  Trial trial(scenario);
  trial.finish();
  const wired::Topology& topology = scenario.wired->topology();
  const NodeId core = std::ranges::find(topology.parts, "core", &wired::Part::path)->tag();
  std::vector<Record> trace;
  std::ranges::copy_if(trial.records(), std::back_inserter(trace), [&](const Record& record) {
    return record.kind != RecordKind::frame || record.node == core ||
           static_cast<std::uint32_t>(record.subject) == index(core);
  });
  std::ranges::sort(trace);
  return trace;
}

// Inner links are so fast that no packet waits there, while those of the core overflow.
TEST(WiredStandIn, WhereNothingWaitsInsideTheTopLevelTraceIsIdentical) {
  const Overrides fast{"duration=1",           "traffic.model=poisson",
                       "traffic.rate=100",     "part.subnet.*.access.rate=1e14",
                       "part.uplink.rate=3e6", "part.subnet.*.router.queue=3"};
  const std::vector<Record> detailed = top_level_trace(shipped_scenario("subnets/n2.toml", fast));
  ASSERT_GT(detailed.size(), 15'000U);
  ASSERT_GT(std::ranges::count(detailed, RecordKind::drop, &Record::kind), 50);
  for (const char* rules :
       {"substitute=[{start = 0}]", "substitute=[{every = 0.0137, for = 0.006}]",
        "substitute=[{parts = 'subnet.3', start = 0.2, stop = 0.7}]"}) {
    Overrides swapped = fast;
    swapped.emplace_back(rules);
    EXPECT_TRUE(top_level_trace(shipped_scenario("subnets/n2.toml", swapped)) == detailed) << rules;
  }
}

TEST(WiredStandIn, TakesOverTheWaitingThatTheDetailedFormHasSeen) {
  const auto delay = [](const char* rules) {
    return figure("mean_delay_s",
                  run_of(shipped_scenario("subnets/n2.toml",
                                          {"duration=3", "traffic.model=poisson",
                                           "part.subnet.*.access.rate=7e6", "part.uplink.rate=1e9",
                                           "traffic.flows=0",
                                           "flow=[{from = 'subnet.0.host.*', to = "
                                           "'subnet.1.host.*', model = 'poisson', rate = 1000}]",
                                           rules}))
                      .tally);
  };
  const double detailed = delay("seed=1");
  EXPECT_LT(delay("substitute=[{start = 0}]"), 0.92 * detailed);
  EXPECT_NEAR(delay("substitute=[{start = 0.2, every = 0.4, for = 0.2}]"), detailed,
              0.02 * detailed);
}

TEST(WiredStandIn, ALoadRuleFollowsTheLoadInBothDirections) {
  Trial trial(shipped_scenario(
      "subnets/n1.toml",
      {"duration=3", "traffic.flows=0",
       "flow=[{from = 'subnet.0.host.0', to = 'subnet.0.host.1', rate = 100},"
       "{from = 'subnet.0.host.2', to = 'subnet.0.host.1', rate = 1000, start = 1, stop = 2}]",
       "substitute=[{load_below = 500, check = 0.1}]"}));
  trial.finish();
  for (const Record& record : trial.records()) {
    EXPECT_TRUE(record.kind != RecordKind::frame || record.time < 101ms ||
                (Interval{1100ms, 2101ms}).contains(record.time));
  }
  EXPECT_EQ(std::ranges::count(trial.records(), RecordKind::frame, &Record::kind),
            2 * (10 + 100 + 900));
}

// Three levels, with both kinds of stand-in, two ports, transit traffic and queues that overflow.
constexpr const char* kNested = R"(duration = 0.3
traffic = {model = 'poisson', flows = 14, rate = 1500, start = [0, 0.01]}
flow = [{from = 'lone', to = 'zone.0.lan.1.host.0', model = 'on-off', rate = 9000, bytes = 100}]
[network]
parts = {zone = {type = 'zone', count = 2}, lone = {type = 'host'}, far = {type = 'host'}}
links.a = {from = 'lone', to = 'zone.0.west', rate = 2e7}
links.b = {from = 'zone.0.east', to = 'zone.1.west', rate = 2e7}
links.c = {from = 'zone.1.east', to = 'far'}
[define.zone]
stand_in = 'latency'
ports = {west = 'r.0', east = 'r.1'}
parts = {r = {type = 'router', count = 2, queue = 3}, lan = {type = 'lan', count = 2}, cell = {type = 'cell'}}
links.inner = {from = 'r.0', to = 'r.1', rate = 2e7}
links.lans = {from = 'lan.*.up', to = 'r.*'}
links.cells = {from = 'cell.up', to = 'r.0'}
[define.lan]
stand_in = 'star'
parameters = {hosts = 2}
ports = {up = 'gateway'}
parts = {gateway = {type = 'router'}, edge = {type = 'router'}, host = {type = 'host', count = '$hosts'}}
links = {access = {from = 'host.*', to = 'edge'}, inner = {from = 'edge', to = 'gateway'}}
[define.star]
parameters = {hosts = 9}
ports = {up = 'hub'}
parts = {hub = {type = 'router'}, host = {type = 'host', count = '$hosts'}}
links.access = {from = 'host.*', to = 'hub', delay = 0.002}
[define.cell]
stand_in = 'latency'
ports = {up = 'r'}
parts = {r = {type = 'router'}, host = {type = 'host', count = 2}}
links.access = {from = 'host.*', to = 'r', rate = 1e7})";

TEST(WiredStandIn, SwappedAtRandomAndStoredInBetweenEveryPacketHasOneFate) {
  check_property(40, [] {
    const auto rule = [](const char* parts) {
      return fmt::format("{{parts = '{}', start = {}, every = {}, for = {}}},", parts,
                         Dice::real(0, 0.05), Dice::real(0.001, 0.05), Dice::real(0.0005, 0.03));
    };
    std::string rules = rule("zone.0");
    for (const char* parts : {"zone.1", "zone.*.lan.*", "zone.*.cell"}) {
      rules += rule(parts);
    }
    const Scenario scenario =
        scenario_of(kNested, {fmt::format("seed={}", Dice::integer(1, 1000)), "traffic.stop=0.2",
                              "flow.0.stop=0.2",
                              "substitute=[" + rules + "{load_below = 4000, check = 0.007}]"});
    Trial trial(scenario);
    const Tally tally = trial.finish();
    std::map<std::uint64_t, int> unsettled;
    for (const Record& record : trial.records()) {
      if (record.kind != RecordKind::frame) {
        unsettled[record.subject] += record.kind == RecordKind::send ? 1 : -1;
      }
    }
    return unsettled.size() == tally.sent && tally.delivered > 1000 &&
           std::ranges::all_of(unsettled, [](const auto& packet) { return packet.second == 0; }) &&
           survives_stops(scenario, {from_seconds(Dice::real(0, 0.2)),
                                     from_seconds(Dice::real(0, 0.2)), 7ms * Dice::integer(0, 28)});
  });
}

TEST(WiredSegments, IterateToTheSerialRunFromEveryHistory) {
  const Tally serial = run_of(scenario_of(kNested)).tally;
  for (const char* history : {"none", "abstract", "detailed"}) {
    const RunResult result = run_of(
        scenario_of(kNested, {"parallel.segments=4", "parallel.iterations=4", "parallel.warmup=0",
                              fmt::format("parallel.history={}", history)}),
        {}, 2);
    EXPECT_TRUE(result.exact);
    EXPECT_EQ(result.tally, serial) << history;
  }
}

TEST(WiredDescription, PathsReachEveryCopyAndTheNarrowerOneWins) {
  const Scenario scenario = scenario_of(
      kNested, {"part.zone.1.lan.0.hosts=5", "part.zone.1.r.0.queue=8", "part.zone.*.r.queue=6"});
  const auto& parts = scenario.wired->topology().parts;
  EXPECT_EQ(std::ranges::find(parts, "zone.1.r.0", &wired::Part::path)->queue, 8U);
  EXPECT_EQ(std::ranges::find(parts, "zone.0.r.1", &wired::Part::path)->queue, 6U);
  EXPECT_TRUE(scenario.workload->movement.find("zone.1.lan.0.host.4"));
  EXPECT_FALSE(scenario.workload->movement.find("zone.1.lan.1.host.4"));
}

TEST(WiredDescription, MistakesAreRefusedWithFileAndLine) {
  for (const auto& [right, wrong, message] : std::vector<std::array<std::string, 3>>{
           {"links.c = {from = 'zone.1.east', to = 'far'}", "",
            "s.toml:5: the port 'zone.1.east' is dangling"},
           {"east = 'r.1'", "east = 'r.2'", "s.toml:11: there is no part or port 'r.2'"},
           {"to = 'far'", "to = 'zone'",
            "s.toml:8: there is no part or port 'zone'; did you mean one such as 'zone.0"},
           {"type = 'lan'", "type = 'lam'",
            "s.toml:12: there is no definition 'lam'; did you mean 'lan'?"},
           {"edge = {type = 'router'}", "edge = {type = 'zone'}",
            "s.toml:20: the definition 'zone' contains itself"},
           {"up = 'hub'", "top = 'hub'", "s.toml:17: the stand-in 'star' has the ports [top]"},
           {"{hosts = 9}", "{nodes = 9}", "s.toml:25: there is no parameter '$hosts'"},
           {"lone = {type = 'host'}", "lone = {type = 'host', queu = 1}",
            "s.toml:5: unknown key 'queu'"},
           {"r = {type = 'router'}, host", "r = {type = 'host'}, host", "s.toml:2: 'zone."},
           {"type = 'zone', count = 2", "type = 'zone', count = 1e9",
            "s.toml:5: the network expands to over"},
           {"duration = 0.3", "duration = 0.3\npart.zone.7.r.queue = 1",
            "s.toml:2: there is no part or link 'zone.7.r'"},
           {"duration = 0.3", "duration = 0.3\nsubstitute = [{parts = 'lone'}]",
            "s.toml:2: 'lone' is no part with a stand-in"}}) {
    std::string toml = kNested;
    toml.replace(toml.find(right), right.size(), wrong);
    EXPECT_THAT(input_error_of([&] { scenario_of(toml); }), mentions(message));
  }
}

}  // namespace
}  // namespace tps::test
