#include <fmt/format.h>

#include <array>
#include <utility>

#include "tps/scenario/formats/clock.h"
#include "tps/scenario/formats/traffic_readers.h"

namespace tps {
namespace {

const Names kFrom{"from",   "src",   "source",   "sender",   "fromnode", "srcnode", "sourcenode",
                  "fromid", "srcid", "sourceid", "senderid", "origin",   "tx"};
const Names kTo{"to",     "dst",     "dest",          "destination",     "receiver",
                "tonode", "dstnode", "destnode",      "destinationnode", "toid",
                "dstid",  "destid",  "destinationid", "receiverid",      "target",
                "sink",   "rx"};
const Names kStart{"start", "starttime", "begin", "begintime", "tstart", "startat"};
const Names kSendTime{"time",     "t",      "sendtime", "timestamp", "datetime",
                      "senttime", "sentat", "txtime",   "ts"};
const Names kStop{"stop", "stoptime", "end", "endtime", "tstop", "tend", "finish", "stopat"};
const Names kDuration{"duration"};
const Names kRate{"rate",     "packetrate", "pps",       "packetspersecond", "packetspersec",
                  "packetss", "pktrate",    "ratepktss", "sendrate"};
const Names kBitRate{"bitrate", "datarate", "bps", "bandwidth"};
const Names kInterval{"interval", "packetinterval", "gap", "period", "interarrivaltime"};
const Names kBytes{"bytes",   "size",        "packetsize", "packetbytes", "pktsize",
                   "payload", "payloadsize", "length",     "len",         "packetlength"};
const Names kCount{"packets", "count", "maxpkts", "maxpackets", "packetcount", "numpackets"};
const Names kModel{"model", "type", "traffic", "traffictype", "application", "app"};
const Names kProtocol{"protocol", "proto", "transport"};
const Names kJitter{"jitter", "random"};
const Names kLabels{"id",   "flow",  "flowid", "packet", "packetid", "seq",         "no",
                    "name", "label", "note",   "notes",  "comment",  "description", "date"};

constexpr auto kPacketRateUnits = std::to_array<Unit>({{"packets/s", 1},
                                                       {"packet/s", 1},
                                                       {"pkt/s", 1},
                                                       {"pkts/s", 1},
                                                       {"p/s", 1},
                                                       {"pps", 1},
                                                       {"1/s", 1},
                                                       {"/s", 1},
                                                       {"hz", 1}});
constexpr auto kBitRateUnits = std::to_array<Unit>({{"bit/s", 1},
                                                    {"bits/s", 1},
                                                    {"b/s", 1},
                                                    {"bps", 1},
                                                    {"kbit/s", 1e3},
                                                    {"kb/s", 1e3},
                                                    {"kbps", 1e3},
                                                    {"mbit/s", 1e6},
                                                    {"mb/s", 1e6},
                                                    {"mbps", 1e6},
                                                    {"B/s", 8},
                                                    {"Bps", 8},
                                                    {"bytes/s", 8},
                                                    {"kB/s", 8e3},
                                                    {"KB/s", 8e3},
                                                    {"kBps", 8e3},
                                                    {"KBps", 8e3},
                                                    {"MB/s", 8e6},
                                                    {"MBps", 8e6}});
constexpr auto kSizeUnits = std::to_array<Unit>({{"bytes", 1},
                                                 {"byte", 1},
                                                 {"b", 1},
                                                 {"bit", 0.125},
                                                 {"bits", 0.125},
                                                 {"kB", 1e3},
                                                 {"KB", 1e3},
                                                 {"kib", 1024}});

// As in a [[flow]].
constexpr Octets kUsualSize{512};
constexpr Time kUsualGap = std::chrono::seconds(1);

bool is_traffic_header(const Header& header) {
  return header.has(kFrom) && header.has(kTo);
}

constexpr TableKind kFlows{is_traffic_header, 2, "from, to, start, rate, bytes"};

bool is_bit_rate(const Column& column) {
  const auto is_named = [](std::string_view unit) {
    return std::ranges::find(kBitRateUnits, unit, &Unit::name) != kBitRateUnits.end();
  };
  return is_named(column.unit) || is_named(in_lower_case(column.unit));
}

class TrafficTableReader {
 public:
  TrafficTableReader(TextStream& text, const TableOptions& options, const Trace& trace,
                     const Warn& warn)
      : trace_(trace), warn_(warn), table_(text, kFlows, options, warn) {
    const bool has_pace = rate_ || bit_rate_ || interval_;
    lists_packets_ = time_ && !has_pace && !start_ && !stop_ && !duration_ && !count_;
    start_ = start_ ? start_ : time_;
    if (rate_ && is_bit_rate(*rate_)) {
      bit_rate_ = std::exchange(rate_, std::nullopt);
    }
    report_columns(has_pace);
  }

  Traffic read() && {
    while (table_.next_row()) {
      reject_tcp();
      if (lists_packets_) {
        read_packet();
      } else {
        read_flow();
      }
    }
    for (auto& [ends, sends] : packets_) {
      flows_.push_back(flow_of(ends, std::move(sends)));
    }
    if (flows_.empty()) {
      table_.place().reject("this table has no rows", "add some, or remove traffic.file");
    }
    return {lists_packets_ ? "CSV of packets" : "CSV of flows", finish_times()};
  }

 private:
  using Ends = std::pair<NodeId, NodeId>;

  std::optional<Column> use(Names names) {
    std::optional<Column> column = table_.column(names);
    if (column) {
      used_[column->position] = true;
    }
    return column;
  }

  // A misspelt column would silently leave its default in force.
  void report_columns(bool has_pace) {
    used_[from_.position] = used_[to_.position] = true;
    std::vector<std::string> unused;
    for (std::size_t position = 0; position < used_.size(); ++position) {
      const std::string& title = table_.header().title(position);
      if (!used_[position] && !among(title, {"", "-"}) && !Header({title}).has(kLabels)) {
        unused.push_back(in_quotes(title));
      }
    }
    const Origin origin = table_.place().origin();
    if (!unused.empty()) {
      warn_(
          origin.describe(fmt::format("these columns have no effect: {}", fmt::join(unused, ", ")),
                          "those that do are from, to, start, stop, duration, rate, interval, "
                          "bytes, packets, model and jitter"));
    }
    if (!has_pace && !lists_packets_) {
      warn_(origin.describe("there is no column 'rate', so each flow sends 1 packet/s",
                            "add one; for single packets, give just time, from, to and bytes"));
    }
    if (!bytes_) {
      warn_(origin.describe(
          fmt::format("there is no column 'bytes', so packets have {}", kUsualSize.value)));
    }
  }

  // A spreadsheet or a data frame may have turned the id 7 into 7.0.
  NodeId node(const Column& column) const {
    const std::string name = id_in(table_.cell(column));
    std::optional<NodeId> found = trace_.movement.find(name);
    if (!found) {
      found = trace_.movement.find(id_behind_float(name).value_or(name));
    }
    return found ? *found : trace_.movement.require(name, table_.place().origin());
  }

  Ends ends() const {
    const Ends both{node(from_), node(to_)};
    if (both.first == both.second) {
      table_.place().reject("this goes from a node to itself", "name another node");
    }
    return both;
  }

  double whole_number(const Column& column, double factor, double least, double greatest) const {
    const double value = table_.number_within(column, factor, least, greatest);
    if (std::abs(value - std::round(value)) > 1e-6) {
      table_.place().reject(
          fmt::format("the {} {} has a fraction", column.title, in_quotes(table_.cell(column))),
          "give a whole number, or check traffic.decimal");
    }
    return std::round(value);
  }

  Octets size() const {
    if (!bytes_) {
      return kUsualSize;
    }
    const double factor = table_.factor_of(*bytes_, kSizeUnits);
    return {static_cast<std::uint32_t>(whole_number(*bytes_, factor, 1, kLargestPayload.value))};
  }

  std::string word_in(const std::optional<Column>& column) const {
    return column ? in_lower_case(table_.cell(*column)) : "";
  }

  void reject_tcp() const {
    for (const std::string& word : {word_in(model_), word_in(protocol_)}) {
      if (word.starts_with("tcp") || word == "ftp") {
        table_.place().reject(
            fmt::format("{} is TCP, which tps does not simulate", in_quotes(word)),
            "remove the row, or replace it by a cbr flow with a rate");
      }
    }
  }

  Time instant(const Column& column) {
    const Time time = clock_.instant(column);
    const Time origin =
        clock_.earliest_timestamp() ? trace_.notes.clock_origin.value_or(time) : Time{};
    if (time < origin || to_seconds(time - origin) > kLongestSeconds) {
      table_.place().reject(
          fmt::format("the time {} is {} the run", in_quotes(table_.cell(column)),
                      time < origin ? "before" : "long after"),
          "a run starts at 0, or at the movement's earliest timestamp; check the time zones");
    }
    return time;
  }

  Time gap(Octets size) const {
    const double bits = 8.0 * size.value;
    if (table_.is_filled(interval_) && !table_.is_filled(rate_)) {
      const Time interval = clock_.length(*interval_);
      if (to_seconds(interval) < 1 / kHighestPacketRate) {
        table_.place().reject("the interval is too short",
                              fmt::format("give {} s or more", 1 / kHighestPacketRate));
      }
      return interval;
    }
    if (bit_rate_ && !table_.is_filled(rate_)) {
      const double factor = table_.factor_of(*bit_rate_, kBitRateUnits);
      return from_seconds(bits / table_.number_within(*bit_rate_, factor, bits / kLongestSeconds,
                                                      bits * kHighestPacketRate));
    }
    if (const std::optional<Column>& pace = rate_ ? rate_ : interval_) {
      const double factor = rate_ ? table_.factor_of(*rate_, kPacketRateUnits) : 1;
      return from_seconds(
          1 / table_.number_within(*pace, factor, 1 / kLongestSeconds, kHighestPacketRate));
    }
    return kUsualGap;
  }

  FlowModel model() const {
    const std::string word = word_in(model_);
    if (!among(word, {"", "cbr", "udp", "poisson"})) {
      table_.place().reject(
          fmt::format("the model {} is not known", in_quotes(word)),
          "write cbr or poisson; an on-off flow needs a [[flow]] in the scenario");
    }
    return word == "poisson" ? FlowModel::poisson : FlowModel::cbr;
  }

  bool jittered() const {
    const std::string word = word_in(jitter_);
    if (!among(word, {"", "0", "false", "no", "1", "true", "yes"})) {
      table_.place().reject(fmt::format("the jitter {} is no truth value", in_quotes(word)),
                            "write true or false");
    }
    return among(word, {"1", "true", "yes"});
  }

  void read_flow() {
    Flow flow{.model = model(), .size = size()};
    std::tie(flow.from, flow.to) = ends();
    flow.gap = gap(flow.size);
    flow.jittered = jittered() && flow.model == FlowModel::cbr;
    flow.active.begin = start_ ? instant(*start_) : Time{};
    std::optional<Time> length;
    if (table_.is_filled(stop_)) {
      length = instant(*stop_) - flow.active.begin;
    } else if (table_.is_filled(duration_)) {
      length = clock_.length(*duration_);
    }
    if (length && (*length < Time{} || (!start_ && clock_.earliest_timestamp()))) {
      table_.place().reject(start_ ? "this flow stops before it starts"
                                   : "this flow has a timestamp to stop at, but no start",
                            "stop is a time like start; a length goes into a column 'duration'");
    }
    lengths_.push_back(length);
    if (table_.is_filled(count_)) {
      if (flow.model != FlowModel::cbr) {
        table_.place().reject("only a cbr flow can have a number of packets", "give it a stop");
      }
      flow.most_sends = static_cast<std::uint64_t>(whole_number(*count_, 1, 0, 1e18));
    }
    flows_.push_back(flow);
  }

  void read_packet() { packets_[ends()].push_back({instant(*time_), size()}); }

  Time origin() const {
    const std::optional<Time> earliest = clock_.earliest_timestamp();
    return earliest ? trace_.notes.clock_origin.value_or(*earliest) : Time{};
  }

  // All packets between two nodes are one flow.
  Flow flow_of(Ends ends, std::vector<ListedSend> sends) const {
    std::ranges::stable_sort(sends, {}, &ListedSend::time);
    for (ListedSend& send : sends) {
      send.time -= origin();
    }
    const Time length = sends.back().time - sends.front().time;
    return {.from = ends.first,
            .to = ends.second,
            .active = {sends.front().time, sends.back().time + Time(1)},
            .model = FlowModel::listed,
            .gap = std::max(kUsualGap, length) / std::ssize(sends) + Time(1),
            .size = std::ranges::max(sends, {}, &ListedSend::size).size,
            .sends = std::make_shared<const std::vector<ListedSend>>(std::move(sends))};
  }

  // Only now is the earliest timestamp known.
  std::vector<Flow> finish_times() {
    for (std::size_t number = 0; number < lengths_.size(); ++number) {
      Interval& active = flows_[number].active;
      active.begin -= origin();
      active.end = lengths_[number] ? active.begin + *lengths_[number] : kNever;
    }
    if (clock_.earliest_timestamp() && !trace_.notes.clock_origin) {
      warn_(Origin{std::string(table_.place().file)}.describe(
          "the movement has no timestamps, so the earliest one here is taken as the start of the "
          "run"));
    }
    return std::move(flows_);
  }

  const Trace& trace_;
  const Warn& warn_;
  Table table_;
  Clock clock_{table_};
  std::vector<bool> used_ = std::vector<bool>(table_.header().size());
  Column from_ = table_.required_column(kFrom);
  Column to_ = table_.required_column(kTo);
  std::optional<Column> start_ = use(kStart);
  std::optional<Column> time_ = use(kSendTime);
  std::optional<Column> stop_ = use(kStop);
  std::optional<Column> duration_ = use(kDuration);
  std::optional<Column> rate_ = use(kRate);
  std::optional<Column> bit_rate_ = use(kBitRate);
  std::optional<Column> interval_ = use(kInterval);
  std::optional<Column> bytes_ = use(kBytes);
  std::optional<Column> count_ = use(kCount);
  std::optional<Column> model_ = use(kModel);
  std::optional<Column> protocol_ = use(kProtocol);
  std::optional<Column> jitter_ = use(kJitter);
  bool lists_packets_ = false;

  std::vector<Flow> flows_;
  std::vector<std::optional<Time>> lengths_;  // by row of a table of flows
  std::map<Ends, std::vector<ListedSend>> packets_;
};

}  // namespace

Traffic read_traffic_table(TextStream& text, const TableOptions& options, const Trace& trace,
                           const Warn& warn) {
  return TrafficTableReader(text, options, trace, warn).read();
}

}  // namespace tps
