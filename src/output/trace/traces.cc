#include "tps/output/trace/traces.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "tps/output/trace/ns2_trace.h"
#include "tps/output/trace/pcap.h"
#include "tps/run/replay.h"
#include "tps/wireless/network.h"

namespace tps {

namespace {

TraceSubject subject_of(const Scenario& scenario, const TraceRequest& request) {
  if (scenario.wired) {
    throw InputError({request.ns2_file ? "--trace" : "--pcap"},
                     "a wired network has no wireless frames to trace",
                     "use --out, and see flows.csv and links.csv");
  }
  if (request.window.begin >= scenario.duration()) {
    throw InputError({"--trace-window"},
                     fmt::format("the run ends at {} s", to_seconds(scenario.duration())),
                     "begin earlier");
  }
  const Movement& movement = scenario.workload->movement;
  std::vector<bool> included(movement.node_count(), request.nodes.empty());
  for (const std::string& name : request.nodes) {
    included[index(movement.require(name, {"--trace-nodes"}))] = true;
  }
  return {scenario, Labels(*scenario.workload), scenario.wireless->protocol->message_format(),
          std::move(included)};
}

}  // namespace

Traces::Traces(const Scenario& scenario, const TraceRequest& request)
    : request_(request), subject_(subject_of(scenario, request)) {
  request_.window.end = std::min(request.window.end, scenario.duration());
  if (request.ns2_file) {
    ns2_file_.emplace("--trace", *request.ns2_file, is_ns2_trace);
  }
  if (request.pcap_file) {
    pcap_file_.emplace("--pcap", *request.pcap_file, is_own_pcap);
  }
}

std::string Traces::write(std::uint32_t rounds, const RunContext& context) {
  const Interval window = request_.window;
  Time played_from{};
  const auto play = [&](const std::unique_ptr<Tap>& writer, TraceFile& file) {
    Replay replay({subject_.scenario, rounds}, context, [&](Simulation& network) {
      static_cast<WirelessNetwork&>(network).attach(*writer);
    });
    played_from = replay.skip_to(window.begin);
    ProgressMeter meter(context, "tracing", to_seconds(window.length()));
    for (Tick tick = 1; tick <= kTicksPerRun; ++tick) {
      replay.play_until(window.begin + time_of(tick, window.length()));
      meter.advance(window.length() / kTicksPerRun);
    }
    file.finish();
  };
  if (ns2_file_) {
    play(ns2_trace_writer(subject_, request_.with_mac_lines, *ns2_file_), *ns2_file_);
  }
  if (pcap_file_) {
    play(pcap_writer(subject_, *pcap_file_), *pcap_file_);
  }
  return fmt::format("traced {:g} to {:g} s, replayed from {:g} s", to_seconds(window.begin),
                     to_seconds(window.end), to_seconds(played_from));
}

}  // namespace tps
