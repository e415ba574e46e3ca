// Under MPI: one task fails, and the others would work for ever. Each rank prints what it is told.
#include <cstdio>
#include <thread>

#include "tps/run/context.h"

int main() {
  using namespace tps;
  try {
    const MpiWorld world;
    Team team(2, &world);
    const StageStore no_store;
    ProgressMeter meter({team, no_store}, "work", 1);
    team.map(100, [&](std::size_t task) -> Team::Parts {
      while (task != 1) {
        meter.advance(Time{});
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
      throw std::runtime_error("task 1 has failed");
    });
  } catch (const std::exception& error) {
    std::printf("%s\n", error.what());
  }
}
