#pragma once

#include <chrono>
#include <cstdint>

namespace tps {

// Time on this machine's clocks, as opposed to simulated time.
using Cost = std::chrono::duration<double>;

// Measures from its construction.
class Stopwatch {
 public:
  Stopwatch();

  Cost wall() const;
  // Of the thread that made it.
  Cost thread_cpu() const;

 private:
  Cost wall_start_;
  Cost cpu_start_;
};

struct ProcessUsage {
  Cost cpu{};
  std::uint64_t peak_rss_bytes = 0;
};

ProcessUsage process_usage();

// Lets the heap of the main thread grow in huge pages, which large networks run faster in. It
// changes the whole process, so it is for programs to call, not for libraries.
void prefer_huge_pages();

// The memory of this machine, or less if a limit is set on this process or its control group.
double available_memory_bytes();

}  // namespace tps
