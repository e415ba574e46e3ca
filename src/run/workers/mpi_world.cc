#include "tps/run/workers/mpi_world.h"

#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <thread>

namespace tps {
namespace {

constexpr int kAlarmTag = 1;

bool launched_with_others() {
  if (const char* size = std::getenv("OMPI_COMM_WORLD_SIZE")) {
    return std::string_view(size) != "1";
  }
  return std::getenv("PMIX_RANK") != nullptr;
}

// Open MPI's own waiting spins, which would take the core from a rank that still works.
void sleep_until_all_are_here() {
  constexpr std::chrono::microseconds kLongestNap(1000);
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
  int done = 0;
  for (std::chrono::microseconds nap(10);; nap = std::min(2 * nap, kLongestNap)) {
    MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    if (done != 0) {
      return;
    }
    std::this_thread::sleep_for(nap);
  }
}

std::size_t broadcast_size(std::uint64_t size, int root) {
  MPI_Bcast(&size, 1, MPI_UINT64_T, root, MPI_COMM_WORLD);
  return size;
}

void broadcast(Bytes& bytes, int root) {
  constexpr std::size_t kLargestMessage = std::size_t{1} << 30;
  bytes.resize(broadcast_size(bytes.size(), root));
  for (std::size_t sent = 0; sent < bytes.size(); sent += kLargestMessage) {
    const auto count = static_cast<int>(std::min(kLargestMessage, bytes.size() - sent));
    MPI_Bcast(bytes.data() + sent, count, MPI_BYTE, root, MPI_COMM_WORLD);
  }
}

}  // namespace

std::unique_ptr<MpiWorld> MpiWorld::join() {
  return launched_with_others() ? std::make_unique<MpiWorld>() : nullptr;
}

MpiWorld::MpiWorld() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiWorld::~MpiWorld() {
  MPI_Finalize();
}

std::vector<std::vector<Bytes>> MpiWorld::exchange(std::vector<Bytes> own, bool alarm) const {
  std::vector<MPI_Request> alarms;
  for (int other = 0; alarm && other < size_; ++other) {
    MPI_Isend(nullptr, 0, MPI_BYTE, other, kAlarmTag, MPI_COMM_WORLD, &alarms.emplace_back());
  }
  sleep_until_all_are_here();

  std::vector<char> alarmed(size_);
  const char own_alarm = alarm ? 1 : 0;
  MPI_Allgather(&own_alarm, 1, MPI_CHAR, alarmed.data(), 1, MPI_CHAR, MPI_COMM_WORLD);
  std::vector<std::vector<Bytes>> all(size_);
  all[rank_] = std::move(own);
  for (int root = 0; root < size_; ++root) {
    if (alarmed[root] != 0) {
      MPI_Recv(nullptr, 0, MPI_BYTE, root, kAlarmTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    all[root].resize(broadcast_size(all[root].size(), root));
    for (Bytes& part : all[root]) {
      broadcast(part, root);
    }
  }
  MPI_Waitall(static_cast<int>(alarms.size()), alarms.data(), MPI_STATUSES_IGNORE);
  return all;
}

bool MpiWorld::hears_alarm() const {
  int waits = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, kAlarmTag, MPI_COMM_WORLD, &waits, MPI_STATUS_IGNORE);
  return waits != 0;
}

void MpiWorld::abort(int exit_status) {
  MPI_Abort(MPI_COMM_WORLD, exit_status);
}

}  // namespace tps
