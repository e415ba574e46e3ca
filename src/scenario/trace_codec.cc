#include "tps/scenario/trace_codec.h"

#include <bit>
#include <numeric>

#include "tps/schemas/trace_generated.h"
#include "tps/store/flatbuffer.h"

namespace tps {
namespace {

constexpr const char* kIndexIdentifier = "TPSM";
constexpr const char* kSpanIdentifier = "TPSL";

schema::Point point_of(Vector3 vector) {
  return {vector.x, vector.y, vector.z};
}

Vector3 vector_of(const schema::Point& point) {
  return {point.x(), point.y(), point.z()};
}

void require(bool condition) {
  if (!condition) {
    throw DamagedData("the parts of a trace do not fit together");
  }
}

std::uint64_t sum_of(const flatbuffers::Vector<std::uint32_t>& counts) {
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

Vector3 velocity_towards(const Leg& leg, const Leg& next) {
  return leg_between(leg.start, leg.from, next.start, next.from).velocity;
}

// To the bit. NaNs differ between processors, so no velocity is derived from an absent node.
bool leads_straight_to(const Leg& leg, const Leg& next) {
  using Bits = std::array<std::uint64_t, 3>;
  return leg.present() && next.present() &&
         std::bit_cast<Bits>(leg.velocity) == std::bit_cast<Bits>(velocity_towards(leg, next));
}

Outline decode_outline(const schema::TraceIndex& stored) {
  Outline outline{.extent = {vector_of(*stored.low()), vector_of(*stored.high())},
                  .typical_speed = {stored.typical_speed()},
                  .leg_count = stored.leg_count()};
  require(stored.stay_counts()->size() == stored.names()->size() &&
          sum_of(*stored.stay_counts()) == stored.stays()->size());
  auto stay = stored.stays()->begin();
  for (std::uint32_t node = 0; node < stored.names()->size(); ++node) {
    outline.names.push_back(stored.names()->Get(node)->str());
    for (Interval& each : outline.stays.emplace_back(stored.stay_counts()->Get(node))) {
      each = {Time(stay->begin()), Time(stay->end())};
      ++stay;
    }
  }
  std::vector<Cue> cues;
  for (const schema::TraceCue* cue : *stored.cues()) {
    cues.push_back({Time(cue->time()), cue->hash(), NodeId{cue->node()}});
  }
  outline.cues = CueList(std::move(cues));
  return outline;
}

}  // namespace

Packed encode(const TraceIndex& index) {
  const Outline& outline = index.outline;
  flatbuffers::FlatBufferBuilder builder;
  std::vector<flatbuffers::Offset<flatbuffers::String>> names;
  std::vector<std::uint32_t> stay_counts;
  std::vector<schema::Stay> stays;
  std::vector<std::uint32_t> nodes_of_tracks;
  for (std::size_t node = 0; node < outline.names.size(); ++node) {
    names.push_back(builder.CreateString(outline.names[node]));
    nodes_of_tracks.push_back(tps::index(index.nodes_of_tracks[node]));
    stay_counts.push_back(static_cast<std::uint32_t>(outline.stays[node].size()));
    for (const Interval stay : outline.stays[node]) {
      stays.emplace_back(stay.begin.count(), stay.end.count());
    }
  }
  require_fits_flatbuffer(builder.GetSize() + 2 * stays.size() * sizeof(schema::Stay));
  std::vector<schema::TraceCue> cues;
  for (const Cue& cue : outline.cues.cues()) {
    cues.emplace_back(cue.time.count(), cue.hash, tps::index(cue.node));
  }
  std::vector<std::int64_t> span_ends;
  std::ranges::transform(index.span_ends, std::back_inserter(span_ends), &Time::count);
  std::vector<flatbuffers::Offset<schema::TraceWarning>> warnings;
  for (const FileWarning& warning : index.warnings) {
    warnings.push_back(
        schema::CreateTraceWarningDirect(builder, warning.file, warning.rest.c_str()));
  }
  const schema::Point low = point_of(outline.extent.low);
  const schema::Point high = point_of(outline.extent.high);
  const TraceNotes& notes = index.notes;
  const auto root = schema::CreateTraceIndexDirect(
      builder, &names, &stay_counts, &stays, &low, &high, outline.typical_speed.value,
      outline.leg_count, &cues, &nodes_of_tracks, &span_ends, notes.format.c_str(),
      notes.reading.c_str(), notes.first.count(), notes.last.count(),
      notes.clock_origin ? std::optional(notes.clock_origin->count()) : std::nullopt, &warnings);
  return pack(finish_flatbuffer(builder, root, kIndexIdentifier));
}

TraceIndex decode_index(const Packed& packed) {
  const Bytes bytes = unpack(packed);
  const auto& stored = verified_flatbuffer<schema::TraceIndex>(bytes, kIndexIdentifier);
  TraceIndex index{.outline = decode_outline(stored),
                   .notes = {stored.format()->str(), stored.reading()->str(), Time(stored.first()),
                             Time(stored.last())}};
  if (const auto origin = stored.clock_origin()) {
    index.notes.clock_origin = Time(*origin);
  }
  for (const std::uint32_t node : *stored.nodes_of_tracks()) {
    require(node < index.outline.names.size());
    index.nodes_of_tracks.push_back(NodeId{node});
  }
  for (const std::int64_t end : *stored.span_ends()) {
    index.span_ends.emplace_back(end);
  }
  for (const schema::TraceWarning* warning : *stored.warnings()) {
    index.warnings.push_back({warning->file(), warning->text()->str()});
  }
  require(index.nodes_of_tracks.size() == index.outline.names.size() && !index.span_ends.empty() &&
          index.span_ends.back() == kAllTime.end);
  return index;
}

Packed encode(const Span& span) {
  std::vector<std::uint32_t> leg_counts;
  std::vector<std::int64_t> starts;
  std::vector<schema::Point> places;
  std::vector<std::uint8_t> has_velocity;
  std::vector<schema::Point> velocities;
  for (const Track& track : span.tracks) {
    leg_counts.push_back(static_cast<std::uint32_t>(track.size()));
    for (std::size_t at = 0; at < track.size(); ++at) {
      starts.push_back(track[at].start.count());
      places.push_back(point_of(track[at].from));
      const bool implied = at + 1 < track.size() && leads_straight_to(track[at], track[at + 1]);
      has_velocity.push_back(implied ? 0 : 1);
      if (!implied) {
        velocities.push_back(point_of(track[at].velocity));
      }
    }
  }
  require_fits_flatbuffer(starts.size() * (sizeof(Leg) + 1));
  flatbuffers::FlatBufferBuilder builder;
  const auto root = schema::CreateTraceSpanDirect(builder, &leg_counts, &starts, &places,
                                                  &has_velocity, &velocities);
  return pack(finish_flatbuffer(builder, root, kSpanIdentifier));
}

Span decode_span(const Packed& packed, Interval time, std::span<const NodeId> nodes_of_tracks) {
  const Bytes bytes = unpack(packed);
  const auto& stored = verified_flatbuffer<schema::TraceSpan>(bytes, kSpanIdentifier);
  const std::uint64_t legs = sum_of(*stored.leg_counts());
  require(stored.leg_counts()->size() <= nodes_of_tracks.size() &&
          stored.starts()->size() == legs && stored.places()->size() == legs &&
          stored.has_velocity()->size() == legs);
  Span span{time, std::vector<Track>(nodes_of_tracks.size())};
  std::uint32_t first = 0;
  std::uint32_t next_velocity = 0;
  for (std::uint32_t number = 0; number < stored.leg_counts()->size(); ++number) {
    Track& track = span.tracks[index(nodes_of_tracks[number])];
    const std::uint32_t count = stored.leg_counts()->Get(number);
    track.reserve(count);
    for (std::uint32_t at = first; at < first + count; ++at) {
      track.push_back({Time(stored.starts()->Get(at)), vector_of(*stored.places()->Get(at))});
    }
    for (std::uint32_t at = 0; at < count; ++at) {
      const bool implied = stored.has_velocity()->Get(first + at) == 0;
      require(implied ? at + 1 < count : next_velocity < stored.velocities()->size());
      track[at].velocity = implied ? velocity_towards(track[at], track[at + 1])
                                   : vector_of(*stored.velocities()->Get(next_velocity++));
    }
    first += count;
  }
  return span;
}

}  // namespace tps
