// neighbor_share SCENARIO STORE [KEY=VALUE]...
//
// Prints the share of a serial run that goes into finding neighbours. A timer samples the run as it
// is, caches and all, so the figure does not depend on how busy the machine is.

#include <fmt/core.h>
#include <sys/time.h>

#include <atomic>
#include <csignal>

#include "tps/run/neighborhoods.h"
#include "tps/run/simulation.h"

namespace tps {
namespace {

std::atomic<bool> searching;
std::atomic<int> samples;
std::atomic<int> samples_while_searching;

void take_sample(int /*signal*/) {
  ++samples;
  samples_while_searching += searching ? 1 : 0;
}

void start_sampling() {
  struct sigaction action {};
  action.sa_handler = take_sample;
  action.sa_flags = SA_RESTART;
  sigaction(SIGALRM, &action, nullptr);
  constexpr timeval kPeriod{.tv_usec = 200};
  const itimerval timer{kPeriod, kPeriod};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

class WhileSearching {
 public:
  WhileSearching() { searching.store(true, std::memory_order_relaxed); }
  ~WhileSearching() { searching.store(false, std::memory_order_relaxed); }
};

class SampledSearch final : public NeighborSearch {
 public:
  explicit SampledSearch(std::unique_ptr<NeighborSearch> real) : real_(std::move(real)) {}

  Audience audience(NodeId sender, Time now) override {
    const WhileSearching mark;
    return real_->audience(sender, now);
  }

  void expect(NodeId sender) const override {
    const WhileSearching mark;
    real_->expect(sender);
  }

 private:
  std::unique_ptr<NeighborSearch> real_;
};

double measure(const Scenario& scenario, const StageStore& store) {
  Team team(1);
  start_sampling();
  const Neighborhoods neighborhoods = [&] {
    const WhileSearching mark;
    return prepare_neighborhoods(scenario, {team, store});
  }();
  const SearchFactory make_search = [&](Positions& positions) {
    const WhileSearching mark;
    return std::make_unique<SampledSearch>(neighborhoods.make_search(positions));
  };
  Simulator{scenario, make_search}.start(Time{})->run_until(scenario.duration());
  return static_cast<double>(samples_while_searching) / samples;
}

}  // namespace
}  // namespace tps

int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const tps::Warn warn = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
  const tps::StageStore store(words.at(1), tps::StageStore::OnWriteFailure::fail, warn);
  const auto scenario =
      tps::Scenario::load({words.at(0), {"command line"}}, std::span(words).subspan(2), warn);
  fmt::print("{}\n", tps::measure(scenario, store));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "neighbor_share SCENARIO STORE [KEY=VALUE]...: %s\n", error.what());
  return 2;
}
