#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "tps/scenario/formats/ns2_commands.h"
#include "tps/scenario/formats/traffic_readers.h"

namespace tps {
namespace {

enum class ObjectKind { udp, sink, cbr };

// An agent or a source, with ns-2's defaults.
struct Object {
  ObjectKind kind{};
  std::string name;
  std::size_t line = 0;
  Octets packet_size;
  std::optional<NodeId> node;    // of an agent
  const Object* peer = nullptr;  // the agent that a source feeds, or that an agent sends to
  double bits_per_second = 448'000;
  bool rate_from_interval = false;
  bool jittered = false;
  std::uint64_t most_packets = std::uint64_t{1} << 28;
  std::vector<std::pair<Time, bool>> starts_and_stops;
};

// Splits "256kb" or "10ms" after the number.
std::pair<std::optional<double>, std::string_view> number_and_unit(std::string_view word) {
  const std::size_t length = word.find_last_of("0123456789.") + 1;
  return {parse_number(word.substr(0, length)), word.substr(length)};
}

double positive_quantity(const TclCommand& command, const std::map<std::string_view, double>& units,
                         std::string_view example) {
  const auto [number, unit] = number_and_unit(command.word(3));
  if (!number || *number <= 0 || !units.contains(unit)) {
    command.reject(
        fmt::format("{} is no value for {}", in_quotes(command.word(3)), command.word(2)),
        fmt::format("write a number above 0, as in {}", example));
  }
  return *number * units.at(unit);
}

double bit_rate_of(const TclCommand& command) {
  return positive_quantity(command,
                           {{"", 1},
                            {"b", 1},
                            {"B", 8},
                            {"k", 1e3},
                            {"K", 1e3},
                            {"kb", 1e3},
                            {"Kb", 1e3},
                            {"kB", 8e3},
                            {"KB", 8e3},
                            {"m", 1e6},
                            {"M", 1e6},
                            {"mb", 1e6},
                            {"Mb", 1e6},
                            {"mB", 8e6},
                            {"MB", 8e6},
                            {"kbps", 1e3},
                            {"Kbps", 1e3},
                            {"mbps", 1e6},
                            {"Mbps", 1e6}},
                           "64000, 256kb or 0.5Mb");
}

double interval_seconds_of(const TclCommand& command) {
  return positive_quantity(command, {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}},
                           "0.25 or 250ms");
}

bool truth_of(const TclCommand& command) {
  const std::string_view word = command.word(3);
  if (word == "true" || word == "false" || word == "null") {
    return word == "true";
  }
  return command.number(3, "value", -1e9, 1e9) != 0;
}

// A start while the source runs, or a stop while it rests, changes nothing.
std::vector<Interval> active_stretches(const Object& source) {
  auto events = source.starts_and_stops;
  std::ranges::stable_sort(events, {}, &std::pair<Time, bool>::first);
  std::vector<Interval> stretches;
  for (const auto& [time, starts] : events) {
    const bool running = !stretches.empty() && stretches.back().end == kNever;
    if (starts && !running) {
      stretches.push_back({time, kNever});
    } else if (!starts && running) {
      stretches.back().end = time;
    }
  }
  return stretches;
}

// ns-2 counts packets over all starts, and looks at the limit only after it has sent one. Jittered
// sends are not drawn yet, so they are counted at their mean gap.
std::uint64_t sends_left_after(const Flow& flow) {
  const auto sent = static_cast<std::uint64_t>((flow.active.length() - Time(1)) / flow.gap + 1);
  return flow.most_sends > sent ? flow.most_sends - sent
                                : std::min<std::uint64_t>(flow.most_sends, 1);
}

class TrafficReader {
 public:
  TrafficReader(std::string file, const Movement& movement, const Warn& warn)
      : file_(std::move(file)), movement_(movement), warn_(warn) {}

  void read(const TclCommand& command) {
    switch (const Ns2Command kind = classify(command)) {
      case Ns2Command::create_object:
        return create(command);
      case Ns2Command::attach:
        return attach(command);
      case Ns2Command::connect:
        return connect(command);
      case Ns2Command::configure:
        return configure(object(command, 0), command);
      case Ns2Command::class_default:
        return configure(command.word(0) == "Agent/UDP" ? udp_default_ : cbr_default_, command);
      case Ns2Command::start:
      case Ns2Command::stop:
        return start_or_stop(command, kind == Ns2Command::start);
      case Ns2Command::join:
      case Ns2Command::leave:
        return traffic_.switches[node(command, switched_.variable_of(command))].push_back(
            {command.at.value_or(Time{}), kind == Ns2Command::join});
      case Ns2Command::name_agent:
        return switched_.name_agent(command);
      default:
        return;
    }
  }

  Traffic finish() {
    bool has_source = false;
    for (const Object& source : objects_) {
      if (source.kind == ObjectKind::cbr) {
        has_source = true;
        add_flows(source);
      }
    }
    if (!has_source) {
      warn_(Origin{file_}.describe("this traffic file defines no CBR source"));
    }
    return std::move(traffic_);
  }

 private:
  Object& object(const TclCommand& command, std::size_t position) {
    const auto found = variables_.find(tcl_variable(command.word(position)));
    if (found == variables_.end()) {
      command.reject(in_quotes(command.word(position)) + " is no agent or source defined above",
                     "check the name, or add its line, as in set udp_(0) [new Agent/UDP]");
    }
    return *found->second;
  }

  NodeId node(const TclCommand& command, std::string_view variable) const {
    return movement_.require(node_name(command, variable), command.origin());
  }

  static void require_untimed(const TclCommand& command) {
    if (command.at) {
      command.reject("a flow cannot be changed during the run",
                     "stop the source, and start another with the new settings");
    }
  }

  void create(const TclCommand& command) {
    require_untimed(command);
    const std::string_view type = tcl_bracket_words(command.word(2))[1];
    Object created{ObjectKind::sink};
    if (type == "Agent/UDP") {
      created = udp_default_;
    } else if (type == "Application/Traffic/CBR") {
      created = cbr_default_;
    } else if (type != "Agent/Null" && type != "Agent/LossMonitor") {
      command.reject(fmt::format("{} is not CBR over UDP, the only traffic that tps simulates",
                                 in_quotes(command.word(2))),
                     "TCP has no rate to take over, so make the file with cbrgen -type cbr");
    }
    created.name = command.word(1);
    created.line = command.line;
    variables_[std::string(command.word(1))] = &objects_.emplace_back(std::move(created));
  }

  void attach(const TclCommand& command) {
    require_untimed(command);
    if (command.words.size() == 3 && variables_.contains(tcl_variable(command.word(0)))) {
      object(command, 0).peer = &object(command, 2);
    } else {
      command.require_words(4, "$ns_ attach-agent $node_(ID) $AGENT");
      object(command, 3).node = node(command, tcl_variable(command.word(2)));
    }
  }

  void connect(const TclCommand& command) {
    require_untimed(command);
    command.require_words(4, "$ns_ connect $SENDER $RECEIVER");
    Object& first = object(command, 2);
    Object& second = object(command, 3);
    first.peer = &second;
    second.peer = &first;
  }

  void configure(Object& target, const TclCommand& command) {
    require_untimed(command);
    command.require_words(4, "$SOURCE set KEY VALUE");
    const std::string_view key = command.word(2);
    if (key == "packetSize_" || key == "packet_size_") {
      set_packet_size(target, command);
    } else if (key == "rate_" || key == "interval_") {
      target.rate_from_interval = key == "interval_";
      target.bits_per_second = target.rate_from_interval
                                   ? 8 * target.packet_size.value / interval_seconds_of(command)
                                   : bit_rate_of(command);
    } else if (key == "random_") {
      target.jittered = truth_of(command);
    } else if (key == "maxpkts_") {
      target.most_packets = static_cast<std::uint64_t>(command.number(3, "packet count", 0, 1e18));
    } else if (key != "fid_" && key != "class_" && key != "type_") {
      report_unknown_setting(command);
    }
  }

  // ns-2 lets any name be set, so a misspelt one would silently leave the default in force.
  void report_unknown_setting(const TclCommand& command) const {
    const std::vector<std::string> known{"packetSize_", "rate_", "interval_", "random_",
                                         "maxpkts_"};
    const std::string cause =
        fmt::format("the setting {} has no effect", in_quotes(command.word(2)));
    if (const std::string meant = likely_meant(command.word(2), known); !meant.empty()) {
      command.reject(cause, fmt::format("did you mean '{}'?", meant));
    }
    warn_(command.origin().describe(cause,
                                    fmt::format("those that do are {}", fmt::join(known, ", "))));
  }

  void set_packet_size(Object& target, const TclCommand& command) const {
    const Octets size{
        static_cast<std::uint32_t>(command.number(3, "packet size", 1, kLargestPayload.value))};
    if (target.rate_from_interval && size != target.packet_size) {
      warn_(command.origin().describe(
          fmt::format("as in ns-2, a size set after interval_ changes the interval, to {:.4g} s",
                      8 * size.value / target.bits_per_second),
          "set packetSize_ first"));
    }
    target.packet_size = size;
  }

  void start_or_stop(const TclCommand& command, bool starts) {
    if (!activity_id(command).empty() && !variables_.contains(tcl_variable(command.word(0)))) {
      command.reject("this is a line of SUMO's activity file, not traffic",
                     "give that file as mobility.activity");
    }
    if (command.at.value_or(Time{}) < Time{}) {
      command.reject("a source cannot start or stop before the run", "give a time from 0");
    }
    object(command, 0).starts_and_stops.emplace_back(command.at.value_or(Time{}), starts);
  }

  [[noreturn]] void reject(const Object& faulty, std::string_view problem,
                           std::string_view fix) const {
    throw InputError({file_, faulty.line}, fmt::format("{} {}", in_quotes(faulty.name), problem),
                     fix);
  }

  NodeId node_of(const Object& agent) const {
    if (!agent.node) {
      reject(agent, "is on no node", "add a line $ns_ attach-agent $node_(ID) $AGENT");
    }
    return *agent.node;
  }

  Flow flow_of(const Object& source) const {
    const Object* sender = source.peer;
    if (sender == nullptr || sender->kind != ObjectKind::udp) {
      reject(source, "feeds no UDP agent", "add a line $SOURCE attach-agent $AGENT");
    }
    if (sender->peer == nullptr) {
      reject(*sender, "has no receiver", "add a line $ns_ connect $SENDER $RECEIVER");
    }
    if (node_of(*sender) == node_of(*sender->peer)) {
      reject(*sender, "sends to its own node", "attach the receiver to another node");
    }
    const double gap = 8 * source.packet_size.value / source.bits_per_second;
    if (gap < 1 / kHighestPacketRate || gap > kLongestSeconds) {
      reject(source, fmt::format("sends a packet every {:.4g} s", gap),
             fmt::format("give a rate that leaves {} to {} s between packets",
                         1 / kHighestPacketRate, kLongestSeconds));
    }
    return {.from = node_of(*sender),
            .to = node_of(*sender->peer),
            .gap = from_seconds(gap),
            .jittered = source.jittered,
            .size = source.packet_size,
            .largest_datagram = sender->packet_size,
            .most_sends = source.most_packets};
  }

  void add_flows(const Object& source) {
    Flow flow = flow_of(source);
    const std::vector<Interval> stretches = active_stretches(source);
    if (stretches.empty()) {
      warn_(Origin{file_, source.line}.describe(in_quotes(source.name) + " is never started",
                                                "add a line $ns_ at TIME \"$SOURCE start\""));
    }
    for (const Interval stretch : stretches) {
      flow.active = stretch;
      traffic_.flows.push_back(flow);
      flow.most_sends = sends_left_after(flow);
    }
  }

  std::string file_;
  const Movement& movement_;
  const Warn& warn_;
  Object udp_default_{.kind = ObjectKind::udp, .packet_size = {1000}};
  Object cbr_default_{.kind = ObjectKind::cbr, .packet_size = {210}};
  std::deque<Object> objects_;
  std::map<std::string, Object*, std::less<>> variables_;
  SwitchedNodes switched_;
  Traffic traffic_{"ns-2"};
};

}  // namespace

Traffic read_ns2_traffic(TextStream& text, const Movement& movement, const Warn& warn) {
  TrafficReader reader(text.name(), movement, warn);
  for_each_tcl_command(text, [&](const TclCommand& command) { reader.read(command); });
  return reader.finish();
}

}  // namespace tps
