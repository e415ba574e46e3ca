#include "tps/scenario/traffic_keys.h"

#include <fmt/core.h>

#include <algorithm>

#include "tps/scenario/formats/any_format.h"
#include "tps/scenario/load_trace.h"
#include "tps/scenario/path_pattern.h"
#include "tps/scenario/reading_keys.h"
#include "tps/scenario/source_choice.h"

namespace tps {
namespace {

constexpr Limits kAnyTime{0, kLongestSeconds};

// The keys that generated and listed flows have in common.
Flow declare_pattern(Parameters& parameters, const std::string& prefix, bool jittered) {
  Flow flow;
  flow.model = static_cast<FlowModel>(parameters.choice(
      prefix + "model", "cbr", {"cbr", "poisson", "on-off"}, "When packets are sent"));
  flow.gap = from_seconds(1 / parameters.number(prefix + "rate", "packets/s", 1,
                                                {1 / kLongestSeconds, kHighestPacketRate},
                                                "Packets per second; for on-off, while it is on"));
  flow.size = {parameters.count(prefix + "bytes", "B", 512, {1, kLargestPayload.value},
                                "Payload of each packet")};
  flow.jittered =
      parameters.flag(prefix + "jitter", jittered,
                      "cbr: draws each gap from 0.5 to 1.5 times its mean, as cbrgen does");
  flow.jittered &= flow.model == FlowModel::cbr;
  const auto declare_period = [&](const char* key, const char* meaning) {
    const double gap = to_seconds(flow.gap);
    const Time mean = parameters.seconds(
        prefix + key, {std::min(10 * gap, kLongestSeconds), "10 gaps"}, kAnyTime, meaning);
    constexpr std::int64_t kMostGaps = 10'000'000;
    if (flow.model == FlowModel::on_off && (mean < flow.gap || mean / kMostGaps > flow.gap)) {
      throw InputError(parameters.origin(prefix + key),
                       fmt::format("a period lasts from 1 to {} gaps between packets", kMostGaps),
                       fmt::format("here a gap is {} s", gap));
    }
    return flow.model == FlowModel::on_off ? mean : Time{};
  };
  flow.mean_on = declare_period("on", "on-off: mean length of a burst");
  flow.mean_off = declare_period("off", "on-off: mean length of a silence");
  flow.active.end =
      parameters.optional_seconds(prefix + "stop", "the end", kAnyTime, "When sending stops")
          .value_or(kNever);
  return flow;
}

bool any_key_given(const Parameters& parameters, std::size_t first_declaration) {
  return std::ranges::any_of(
      std::span(parameters.declarations()).subspan(first_declaration),
      [&](const Declaration& declared) { return parameters.given(declared.key) != nullptr; });
}

}  // namespace

TrafficKeys::TrafficKeys(Parameters& parameters, Seed seed, bool reads_files, const Warn& warn)
    : seed_(parameters.seed("traffic.seed", {seed, "seed"},
                            "Seed of the generated flows, and of every flow's jitter")) {
  const auto path =
      reads_files
          ? parameters.optional_file(
                "traffic.file", "A traffic file: ns-2 CBR flows, or a CSV of flows or of packets")
          : std::nullopt;
  declare_generator(parameters);
  if (reads_files) {
    file_ = declare_traffic_reading(parameters,
                                    settle_file_or_model(parameters, "traffic", path, warn), warn);
  }
  const std::size_t listed_count = parameters.table_count("flow");
  misses_traffic_ = reads_files && !file_ && listed_count == 0 && generated_.count == 0 &&
                    parameters.given("traffic.flows") == nullptr;
  for (std::size_t number = 0; number < listed_count; ++number) {
    listed_.push_back(declare_flow(parameters, fmt::format("flow.{}.", number)));
  }
}

void TrafficKeys::declare_generator(Parameters& parameters) {
  const std::size_t first_declaration = parameters.declarations().size();
  generated_.count =
      parameters.count("traffic.flows", "", 10, {0, 1e6},
                       "Generates so many flows between random nodes, in place of a file");
  generated_.origin = parameters.origin("traffic.flows");
  generated_.pattern = declare_pattern(parameters, "traffic.", true);
  const auto [one, other] = parameters.pair(
      "traffic.start", "s", {{0, 10}, "[0, 10], or the whole run if most nodes come and go"},
      kAnyTime, "Each flow starts at a random time between these two");
  generated_.start_window = {from_seconds(std::min(one, other)),
                             from_seconds(std::max(one, other))};
  generated_.start_is_given = parameters.given("traffic.start") != nullptr;
  generated_.seed = seed_;
  if (!generated_.start_is_given && parameters.given("mobility.file") != nullptr) {
    parameters.withdraw("traffic.start");  // its default depends on the trace
  }

  if (!any_key_given(parameters, first_declaration)) {
    generated_.count = 0;
    for (const Declaration& unused :
         std::span(parameters.declarations()).subspan(first_declaration)) {
      parameters.withdraw(unused.key);
    }
  }
}

TrafficKeys::ListedFlow TrafficKeys::declare_flow(Parameters& parameters,
                                                  const std::string& prefix) {
  const auto declare_end = [&](const char* key, const char* other_key, const char* meaning) {
    auto name = parameters.optional_name(prefix + key, "required", meaning);
    return End{name, parameters.origin(prefix + (name ? key : other_key))};
  };
  ListedFlow listed;
  listed.from =
      declare_end("from", "to", "The sending node or host; with * in it, every one that matches");
  listed.to = declare_end("to", "from", "The receiver; or, with *, one for each sender");
  const Time start =
      parameters.seconds(prefix + "start", 0, kAnyTime, "When the first packet leaves");
  listed.flow = declare_pattern(parameters, prefix, false);
  listed.flow.active.begin = start;
  if (listed.flow.active.end < start) {
    throw InputError(parameters.origin(prefix + "stop"), "this flow stops before it starts",
                     "stop is a time in the run, not a length");
  }
  return listed;
}

std::vector<NodeId> TrafficKeys::nodes_at(const End& end, const Movement& movement) {
  if (!end.name) {
    throw InputError(end.origin, "this [[flow]] lacks one of its ends", "give both from and to");
  }
  std::vector<NodeId> nodes;
  const bool is_pattern = end.name->find('*') != std::string::npos;
  for (std::uint32_t node = 0; is_pattern && node < movement.node_count(); ++node) {
    if (path_matches(*end.name, movement.name(node_at(node)))) {
      nodes.push_back(node_at(node));
    }
  }
  return nodes.empty() ? std::vector{movement.require(*end.name, end.origin)} : nodes;
}

// Where a pattern matches both ends of a flow, that flow is left out.
void TrafficKeys::add_listed(const ListedFlow& listed, Workload& workload) {
  const std::vector<NodeId> from = nodes_at(listed.from, workload.movement);
  const std::vector<NodeId> to = nodes_at(listed.to, workload.movement);
  const std::size_t count = std::max(from.size(), to.size());
  if (count % std::min(from.size(), to.size()) != 0) {
    throw InputError(listed.to.origin,
                     fmt::format("{} senders cannot be shared evenly among {} receivers",
                                 from.size(), to.size()),
                     "write several [[flow]] tables");
  }
  const std::size_t before = workload.flows.size();
  for (std::size_t number = 0; number < count; ++number) {
    Flow flow = listed.flow;
    flow.from = from[number * from.size() / count];
    flow.to = to[number * to.size() / count];
    if (flow.from != flow.to) {
      workload.flows.push_back(flow);
      workload.flow_origins.push_back(listed.to.origin);
    }
  }
  if (workload.flows.size() == before) {
    throw InputError(listed.to.origin, "this flow goes from a node to itself", "name another node");
  }
}

void TrafficKeys::add_to(Workload& workload, const StageStore& store, const Warn& warn) const {
  workload.traffic_seed = seed_;
  if (file_) {
    Traffic traffic =
        read_traffic(*file_, {workload.movement, workload.trace.value_or(TraceNotes())}, warn);
    workload.traffic_format = traffic.format;
    workload.flows = std::move(traffic.flows);
    workload.movement = with_switches(workload.movement, traffic.switches, store);
  } else {
    workload.flows = generated_.generate(workload.movement, workload.duration);
  }
  if (misses_traffic_) {
    warn(generated_.origin.describe(
        "no traffic is given, so only the routing protocol will send",
        "add --traffic FILE, or --set traffic.flows=10 for random flows"));
  }
  workload.flow_origins.assign(workload.flows.size(),
                               file_ ? Origin{file_->file.path.string()} : generated_.origin);
  for (const ListedFlow& listed : listed_) {
    add_listed(listed, workload);
  }
  assign_ids(workload.flows, workload.movement);
}

}  // namespace tps
