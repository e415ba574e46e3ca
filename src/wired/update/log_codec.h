#pragma once

#include <span>
#include <vector>
#include "tps/wired/update/flowchart.h"

namespace tps::wired {

// Writes down what one queue met in one block of time, in about two bytes a packet. Most packets
// come right behind the one before on their port, and are the next of their flow.
class LogCodec {
 public:
  // Of the recorded run alone.
  explicit LogCodec(const Flowchart& chart);

  // `departures` are those that the queue began with.
  void encode(const Flowchart::Stage& stage, Time begin, std::span<const Time> departures,
              std::span<const Arrival> arrivals, Bytes& log);
  // `arrivals` has room for just as many as were written. Throws DamagedData.
  void decode(const Flowchart::Stage& stage, Time begin, ByteView log,
              std::vector<Time>& departures, std::span<Arrival> arrivals);

 private:
  struct Guess {
    std::uint32_t port = 0;
    Time spacing{};  // behind the packet before it on that port
    Time gap{};      // of the flow
    std::uint64_t sequence = 0;
    Time born{};
  };

  void start_afresh(const Flowchart::Stage& stage);

  std::vector<Guess> guesses_;  // by lane
  std::vector<Time> last_on_port_;
  Bytes room_;
};

}  // namespace tps::wired
