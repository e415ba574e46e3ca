#pragma once

#include <functional>

#include "tps/run/mpi_world.h"
#include "tps/run/plain_bytes.h"
#include "tps/run/resources.h"

namespace tps {

// A failure that every rank of the team has been told of, and that is not the user's input.
class TeamError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The user has asked the run to stop.
class Interrupted : public TeamError {
 public:
  Interrupted() : TeamError("interrupted") {}
};

// The workers of one invocation: threads, on each of one or more ranks. All ranks make the same
// calls in the same order, and get the same results. If the work throws on any rank, the call
// throws on all: InputError or Interrupted if that was the cause, and else TeamError.
class Team {
 public:
  using Parts = std::vector<Bytes>;

  // `world` may be null, and must outlive the team.
  explicit Team(unsigned threads, const MpiWorld* world = nullptr)
      : threads_(threads), world_(world) {}

  // The cores that this process may run on.
  static unsigned usable_cores();

  bool leads() const { return rank() == 0; }
  unsigned threads() const { return threads_; }
  unsigned ranks() const { return world_ != nullptr ? world_->size() : 1; }

  // Runs task(0) to task(count - 1), each once, somewhere.
  std::vector<Parts> map(std::size_t count, const std::function<Parts(std::size_t)>& task);
  // Runs once on each rank.
  std::vector<Parts> on_every_rank(const std::function<Parts()>& work) const;
  // These three run on the first rank.
  Parts on_leader(const std::function<Parts()>& work) const;
  void tell_leader(const std::function<void()>& work) const;
  template <class Question>
  auto ask_leader(const Question& question) const {
    const Parts answer = on_leader([&] { return Parts{bytes_of_one(question())}; });
    return one_from_bytes<decltype(question())>(answer.front());
  }

  // How long the team's life would have taken with a worker for every task.
  Cost critical_path() const { return life_.wall() - saved_by_more_workers_; }
  Cost wall() const { return life_.wall(); }
  // CPU time is summed over the ranks, and the peak is that of the largest.
  ProcessUsage usage() const;

 private:
  unsigned rank() const { return world_ != nullptr ? world_->rank() : 0; }

  unsigned threads_;
  const MpiWorld* world_;
  Stopwatch life_;
  Cost saved_by_more_workers_{};
};

}  // namespace tps
