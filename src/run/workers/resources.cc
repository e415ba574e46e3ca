#include "tps/run/workers/resources.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <limits>
#include <string>

namespace tps {
namespace {

Cost read_clock(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

// getrusage would report the peak of the program that started this one, if that was higher.
std::uint64_t peak_rss_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") {
      status >> kibibytes;
    }
  }
  return kibibytes * 1024;
}

}  // namespace

Stopwatch::Stopwatch()
    : wall_start_(read_clock(CLOCK_MONOTONIC)), cpu_start_(read_clock(CLOCK_THREAD_CPUTIME_ID)) {}

Cost Stopwatch::wall() const {
  return read_clock(CLOCK_MONOTONIC) - wall_start_;
}

Cost Stopwatch::thread_cpu() const {
  return read_clock(CLOCK_THREAD_CPUTIME_ID) - cpu_start_;
}

ProcessUsage process_usage() {
  return {read_clock(CLOCK_PROCESS_CPUTIME_ID), peak_rss_bytes()};
}

void prefer_huge_pages() {
  constexpr int kReserve = 1 << 30;  // of addresses; memory is taken only when it is touched
  constexpr int kLargestOnHeap = 32 << 20;
  constexpr int kUsualPad = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, kLargestOnHeap);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
  char* const begin = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, kReserve);
  void* const volatile growth = std::malloc(kLargestOnHeap / 2);
  std::free(growth);
  mallopt(M_TOP_PAD, kUsualPad);
  char* const page = begin - reinterpret_cast<std::uintptr_t>(begin) % sysconf(_SC_PAGE_SIZE);
  madvise(page, static_cast<char*>(sbrk(0)) - page, MADV_HUGEPAGE);
}

double available_memory_bytes() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0) {
    bytes = std::min(bytes, static_cast<double>(address_space.rlim_cur));
  }
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(file) >> limit) {
      bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

}  // namespace tps
