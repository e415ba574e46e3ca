#include "tps/wired/update/log_codec.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace tps::wired {
namespace {

// An arrival is its lane with these two bits, and then whatever they call for.
constexpr std::uint64_t kTimeFollows = 1;    // since the arrival before
constexpr std::uint64_t kPacketFollows = 2;  // the step in sequence, and the age
constexpr int kFlagBits = 2;

constexpr std::size_t kLongestNumber = 10;
constexpr std::uint8_t kMoreFollows = 0x80;
constexpr int kBitsPerByte = 7;

void write(std::uint64_t number, std::uint8_t*& output) {
  for (; number >= kMoreFollows; number >>= kBitsPerByte) {
    *output++ = static_cast<std::uint8_t>(number | kMoreFollows);
  }
  *output++ = static_cast<std::uint8_t>(number);
}

class NumberReader {
 public:
  explicit NumberReader(ByteView bytes) : next_(bytes.data()), end_(next_ + bytes.size()) {}

  std::uint64_t number() {
    std::uint64_t result = 0;
    for (int shift = 0; next_ != end_ && shift < std::numeric_limits<std::uint64_t>::digits;
         shift += kBitsPerByte) {
      const std::uint8_t byte = *next_++;
      result |= static_cast<std::uint64_t>(byte & ~kMoreFollows) << shift;
      if (byte < kMoreFollows) {
        return result;
      }
    }
    throw DamagedData("a queue's log ends early");
  }

  Time span() { return Time(number()); }

 private:
  const std::uint8_t* next_;
  const std::uint8_t* end_;
};

}  // namespace

LogCodec::LogCodec(const Flowchart& chart) : last_on_port_(chart.port_count()) {
  for (const Flowchart::Lane& lane : chart.lanes()) {
    const Flowchart::Route& route = chart.routes()[lane.route];
    const Time gap = route.either().gap;
    guesses_.push_back(
        {lane.port, lane.hop == 0 ? gap : chart.lanes()[route.lanes[lane.hop - 1]].wire_time[kOwn],
         gap});
  }
}

void LogCodec::start_afresh(const Flowchart::Stage& stage) {
  for (std::uint32_t lane = stage.first_lane; lane < stage.end_lane; ++lane) {
    Guess& guess = guesses_[lane];
    guess.sequence = 0;
    guess.born = last_on_port_[guess.port] = Time{};
  }
}

void LogCodec::encode(const Flowchart::Stage& stage, Time begin, std::span<const Time> departures,
                      std::span<const Arrival> arrivals, Bytes& log) {
  start_afresh(stage);
  constexpr std::size_t kNumbersPerArrival = 4;
  room_.resize(std::max(room_.size(), kLongestNumber * (1 + departures.size() +
                                                        kNumbersPerArrival * arrivals.size())));
  std::uint8_t* output = room_.data();

  write(departures.size(), output);
  Time previous = begin;
  for (const Time departure : departures) {
    write((departure - std::exchange(previous, departure)).count(), output);
  }
  previous = begin;
  for (const Arrival& arrival : arrivals) {
    Guess& guess = guesses_[arrival.lane];
    const bool on_time = arrival.time == last_on_port_[guess.port] + guess.spacing;
    const bool in_turn =
        arrival.sequence == guess.sequence + 1 && arrival.born == guess.born + guess.gap;
    write((arrival.lane - stage.first_lane) << kFlagBits | (on_time ? 0 : kTimeFollows) |
              (in_turn ? 0 : kPacketFollows),
          output);
    if (!on_time) {
      write((arrival.time - previous).count(), output);
    }
    if (!in_turn) {
      write(arrival.sequence - guess.sequence, output);
      write((arrival.time - arrival.born).count(), output);
    }
    previous = last_on_port_[guess.port] = arrival.time;
    guess.sequence = arrival.sequence;
    guess.born = arrival.born;
  }
  log.insert(log.end(), room_.data(), output);
}

void LogCodec::decode(const Flowchart::Stage& stage, Time begin, ByteView log,
                      std::vector<Time>& departures, std::span<Arrival> arrivals) {
  start_afresh(stage);
  NumberReader input(log);
  departures.clear();
  Time previous = begin;
  for (std::uint64_t left = input.number(); left > 0; --left) {
    departures.push_back(previous += input.span());
  }
  previous = begin;
  for (Arrival& arrival : arrivals) {
    const std::uint64_t head = input.number();
    const std::uint64_t lane = stage.first_lane + (head >> kFlagBits);
    if (lane >= stage.end_lane) {
      throw DamagedData("a queue's log names a flow that does not pass it");
    }
    Guess& guess = guesses_[lane];
    Time& last_on_port = last_on_port_[guess.port];
    previous = last_on_port =
        (head & kTimeFollows) != 0 ? previous + input.span() : last_on_port + guess.spacing;
    if ((head & kPacketFollows) != 0) {
      guess.sequence += input.number();
      guess.born = previous - input.span();
    } else {
      ++guess.sequence;
      guess.born += guess.gap;
    }
    arrival = {previous, lane, guess.sequence, guess.born};
  }
}

}  // namespace tps::wired
