#include <fmt/core.h>

#include <utility>

#include "tps/scenario/formats/fcd_xml.h"
#include "tps/scenario/formats/movement_readers.h"
#include "tps/scenario/formats/projection.h"
#include "tps/scenario/formats/step_spans.h"

namespace tps {
namespace {

// Compares how far vehicles get with how fast they claim to be.
class DegreeProbe final : public FcdListener {
 public:
  bool found_degrees() const { return tells() && !found_metres(); }
  bool found_metres() const {
    constexpr double kMostDegreesPerMetre = 1e-3;
    return !fits_the_globe_ || (tells() && covered_ > claimed_ * kMostDegreesPerMetre);
  }

  void begin_step(Time time) override { time_ = time; }
  void end_step() override {}

  void add(const FcdObject& object, const Place& /*place*/) override {
    fits_the_globe_ &= std::abs(object.at.x) <= 180 && std::abs(object.at.y) <= 90;
    const Sample now{time_, {object.at.x, object.at.y}};
    Sample& before =
        last_.try_emplace(fmt::format("{} {}", static_cast<int>(object.kind), object.id), now)
            .first->second;
    claimed_ += parse_number(object.speed).value_or(0) * to_seconds(now.time - before.time);
    covered_ += (now.at - before.at).length();
    before = now;
  }

 private:
  bool tells() const {
    constexpr double kLeastMetres = 5;
    return claimed_ > kLeastMetres && covered_ > 0;
  }

  Time time_{};
  std::unordered_map<std::string, Sample> last_;
  bool fits_the_globe_ = true;
  double claimed_ = 0;
  double covered_ = 0;
};

// SUMO ignores fcd-output.geo for a network without a projection, so the data has the last word.
bool is_in_degrees(TextStream& text, CoordinateUnit unit) {
  if (unit != CoordinateUnit::automatic) {
    return unit == CoordinateUnit::degrees;
  }
  const std::string_view prolog = xml_prolog(text.head());
  const std::string_view option =
      prolog.substr(std::min(prolog.find("<fcd-output.geo"), prolog.size()));
  const bool announced = option.substr(0, option.find('>')).find("true") != std::string_view::npos;
  DegreeProbe probe;
  parse_fcd_head(text, probe);
  return probe.found_degrees() || (announced && !probe.found_metres());
}

// A step counts only once it is closed, so that a file which is cut short loses no node.
class FcdReader final : public FcdListener {
 public:
  FcdReader(const MovementFile& file, bool in_degrees, const Warn& warn, const SpanSink& sink)
      : file_(file),
        name_(file.file.path.string()),
        warn_(warn),
        sink_(sink),
        spans_(file.legs_per_span, sink) {
    if (in_degrees) {
      projection_.emplace();
    }
  }

  // Steps with one time, as merged files have them, are one step.
  void begin_step(Time time) override {
    if (time != time_) {
      pass_on_step();
    }
    time_ = time;
  }

  void add(const FcdObject& object, const Place& place) override {
    const std::size_t number = number_of(object, place);
    const Vector3 at = projection_ ? projection_->to_metres(object.at, place) : object.at;
    Node& node = nodes_[number];
    if (node.seen_at == time_ && node.at != at) {
      place.reject(fmt::format("{} is in two places in this timestep", in_quotes(object.id)),
                   "give each vehicle an id of its own");
    }
    if (node.seen_at != time_) {
      sightings_.push_back({number, at});
      returns_ += node.seen_at != Time::min() && node.seen_at != time_before_ ? 1 : 0;
    }
    node.seen_at = time_;
    node.at = at;
  }

  void end_step() override {
    closed_sightings_ = sightings_.size();
    closed_nodes_ = nodes_.size();
    step_is_closed_ = true;
  }

  TraceNotes finish(std::optional<std::size_t> cut_at_line) {
    pass_on_step();
    if (passed_nodes_ == 0) {
      throw InputError({name_, cut_at_line.value_or(1)},
                       "this file has no whole timestep with a node in it",
                       "check that it is not cut short, and that SUMO had vehicles to run");
    }
    if (cut_at_line) {
      warn_(Origin{name_, *cut_at_line}.describe(
          fmt::format("the file is cut short, and is read up to {:g} s", to_seconds(notes_.last)),
          "let SUMO finish, or copy the file again"));
    }
    if (streams()) {
      warn_of_flicker();
      spans_.finish();
    } else {
      ParsedTracks parsed =
          std::move(table_).finish(file_.presence, Presence::listed, {}, name_, warn_);
      cut_into_spans(std::move(parsed.nodes), file_.legs_per_span, sink_);
    }
    notes_.reading = describe(streams() ? Presence::listed : file_.presence);
    notes_.reading += projection_ ? "; " + projection_->describe() : "";
    return notes_;
  }

 private:
  struct Node {
    std::string name;
    std::string id;
    FcdKind kind{};
    std::size_t follower = 0;  // the node that was listed after it last time
    Time seen_at = Time::min();
    Vector3 at;
  };

  bool streams() const {
    return file_.presence == Presence::automatic || file_.presence == Presence::listed;
  }

  // SUMO keeps the order from step to step, which saves nearly every look-up.
  std::size_t number_of(const FcdObject& object, const Place& place) {
    std::size_t number = nodes_.empty() ? 0 : nodes_[latest_].follower;
    if (nodes_.empty() || nodes_[number].id != object.id || nodes_[number].kind != object.kind) {
      number = find_or_add(object, place);
      nodes_[latest_].follower = number;
    }
    latest_ = number;
    return number;
  }

  std::size_t find_or_add(const FcdObject& object, const Place& place) {
    const auto kind = static_cast<std::size_t>(object.kind);
    if (const std::optional<std::size_t> known = numbers_[kind].find(object.id)) {
      return *known;
    }
    place.admit_node(object.id, nodes_.size());
    std::string name(object.id);
    while (names_.find(name)) {
      name = fmt::format("{}:{}", kFcdKindNames[kind], name);
    }
    if (name != object.id && !std::exchange(warned_of_shared_id_, true)) {
      warn_(place.origin().describe(
          fmt::format("the id {} is taken, so this node is {}; others like it are named likewise",
                      in_quotes(object.id), in_quotes(name))));
    }
    numbers_[kind].add(object.id, nodes_.size());
    names_.add(name, nodes_.size());
    nodes_.push_back({std::move(name), std::string(object.id), object.kind});
    return nodes_.size() - 1;
  }

  void pass_on_step() {
    if (!std::exchange(step_is_closed_, false)) {
      return;
    }
    sightings_.resize(closed_sightings_);
    for (; passed_nodes_ < closed_nodes_; ++passed_nodes_) {
      spans_.add_node(nodes_[passed_nodes_].name);
    }
    if (streams()) {
      spans_.add_step(time_, sightings_);
    } else {
      for (const StepSpans::Sighting& sighting : sightings_) {
        table_.add(nodes_[sighting.node].name, {time_, sighting.at}, {name_});
      }
    }
    if (!sightings_.empty()) {
      notes_.first = std::min(notes_.first, time_);
      notes_.last = time_;
    }
    sample_count_ += sightings_.size();
    time_before_ = time_;
    sightings_.clear();
  }

  // As when vehicles are written less often than persons.
  void warn_of_flicker() const {
    constexpr std::uint64_t kFewReturns = 10;
    if (returns_ > kFewReturns + sample_count_ / 10) {
      warn_(Origin{name_}.describe(
          fmt::format("nodes miss a timestep and come back {} times, and are absent meanwhile",
                      returns_),
          R"(if they are only written less often, set mobility.presence = "first-to-last")"));
    }
  }

  const MovementFile& file_;
  std::string name_;
  const Warn& warn_;
  const SpanSink& sink_;
  std::optional<Projection> projection_;
  TraceNotes notes_{.format = "SUMO FCD", .first = kNever};

  std::array<NameNumbers, kFcdKindNames.size()> numbers_;
  NameNumbers names_;
  std::vector<Node> nodes_;
  std::size_t latest_ = 0;
  bool warned_of_shared_id_ = false;

  Time time_{};
  Time time_before_{};
  std::vector<StepSpans::Sighting> sightings_;
  bool step_is_closed_ = false;
  std::size_t closed_sightings_ = 0;
  std::size_t closed_nodes_ = 0;
  std::size_t passed_nodes_ = 0;
  std::uint64_t sample_count_ = 0;
  std::uint64_t returns_ = 0;

  StepSpans spans_;
  SampleTable table_;  // in place of `spans_`, where a leg may reach over many steps
};

}  // namespace

TraceNotes read_fcd(TextStream& text, const MovementFile& file, const Warn& warn,
                    const SpanSink& sink) {
  FcdReader reader(file, is_in_degrees(text, file.coordinates), warn, sink);
  return reader.finish(parse_fcd(text, reader));
}

}  // namespace tps
