#include "reader_checks.h"

#include <algorithm>

#include "tps/scenario/formats/any_format.h"

namespace tps::fuzz {
namespace {

struct Fault : std::logic_error {
  using std::logic_error::logic_error;
};

void require(bool holds, const char* promise) {
  if (!holds) {
    throw Fault(promise);
  }
}

void ignore_warning(const std::string& /*warning*/) {}

void check_track(const Track& track, Interval time) {
  if (track.empty()) {
    return;
  }
  require(track.front().start <= std::max(time.begin, Time{}), "a track covers its span");
  require(track.back().start < time.end, "a track ends within its span");
  require(std::ranges::adjacent_find(track, std::greater_equal(), &Leg::start) == track.end(),
          "legs start at rising times");
  for (const Leg& leg : track) {
    require(!leg.present() || std::isfinite(leg.from.length() + leg.velocity.length()),
            "places and velocities are finite");
  }
}

Digest checked_movement(const MovementFile& file) {
  OutlineBuilder builder;
  Time reached = kAllTime.begin;
  const TraceNotes notes =
      read_movement(file, ignore_warning, [&](const Span& span, std::vector<std::string> names) {
        require(span.time.begin == reached && reached < span.time.end, "spans follow each other");
        reached = span.time.end;
        for (const Track& track : span.tracks) {
          check_track(track, span.time);
        }
        builder.add(span, std::move(names));
      });
  require(reached == kAllTime.end, "the last span never ends");
  require(notes.first <= notes.last, "a trace starts before it ends");

  const std::vector<NodeId> nodes_of_tracks = builder.nodes_of_tracks();
  const Outline outline = std::move(builder).finish(nodes_of_tracks);
  require(!outline.names.empty(), "there is a node");
  require(std::ranges::adjacent_find(outline.names) == outline.names.end(), "names differ");
  return outline.cues.digest();
}

void check_movement(MovementFile file, std::size_t variation) {
  file.presence = static_cast<Presence>(variation % 4);
  file.coordinates = variation % 5 == 4 ? CoordinateUnit::degrees : CoordinateUnit::automatic;
  file.dimensions = variation % 7 == 6 ? Dimensions::two_and_status : Dimensions::automatic;
  const Digest whole = checked_movement(file);
  file.legs_per_span = 1;
  require(checked_movement(file) == whole, "the cues do not depend on the spans");
}

void check_traffic(const TrafficFile& file) {
  constexpr std::uint32_t kNodes = 4;
  std::vector<NamedTrack> nodes;
  for (std::uint32_t node = 0; node < kNodes; ++node) {
    nodes.push_back({std::to_string(node), {Leg{}}});
  }
  const Traffic traffic = read_traffic(file, {Movement(std::move(nodes))}, ignore_warning);
  for (const Flow& flow : traffic.flows) {
    require(index(flow.from) < kNodes && index(flow.to) < kNodes, "a flow's ends exist");
    require(flow.from != flow.to, "a flow's ends differ");
    require(Time{} <= flow.active.begin && flow.active.begin <= flow.active.end,
            "a flow starts within the run, and before it stops");
    require(flow.gap > Time{}, "time passes between packets");
    require(Octets{} < flow.size && flow.size <= kLargestPayload, "a payload fits a datagram");
  }
}

void check(std::string_view reader, const NamedFile& file, std::size_t variation) {
  if (reader.ends_with("_traffic")) {
    check_traffic({file, reader == "ns2_traffic" ? TrafficFormat::ns2 : TrafficFormat::csv});
  } else {
    const auto format =
        static_cast<MovementFormat>(std::ranges::find(kReaders, reader) - kReaders.begin());
    check_movement({.file = file, .format = format}, variation);
  }
}

bool names_file_and_line(std::string_view message, const std::string& file) {
  return message.starts_with(file + ":") &&
         message.find_first_of("123456789", file.size()) == file.size() + 1;
}

}  // namespace

std::optional<std::string> fault_in_reading(std::string_view reader,
                                            const std::filesystem::path& file,
                                            std::size_t variation) {
  try {
    check(reader, {file}, variation);
  } catch (const InputError& refusal) {
    if (!names_file_and_line(refusal.what(), file.string())) {
      return std::string("no file and line in: ") + refusal.what();
    }
  } catch (const Fault& fault) {
    return std::string("it does not hold that ") + fault.what();
  }
  return std::nullopt;
}

}  // namespace tps::fuzz
