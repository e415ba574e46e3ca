#pragma once

#include <atomic>
#include <functional>

#include "tps/kernel/input_error.h"
#include "tps/run/workers/mpi_world.h"
#include "tps/run/workers/plain_bytes.h"
#include "tps/run/workers/resources.h"
#include "tps/store/digest.h"

namespace tps {

// A failure that every rank of the team has been told of, and that is not the user's input.
class TeamError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The user has asked the run to stop, or another worker has failed.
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

  // Throws InputError, as in "rank 1 DIFFERENCE than rank 0", unless all ranks get one digest.
  void require_agreement(const std::function<Digest()>& look, const Origin& origin,
                         std::string_view difference, std::string_view fix) const;
  // Runs all that this rank will ever do with the team. Wherever that throws, and even if the ranks
  // have made different calls, all of them end here with the same error.
  void run_to_the_end(const std::function<void()>& everything);

  // Whether a task of this team, or of one that it works for, has failed. Long tasks should then
  // throw Interrupted.
  bool has_failed() const { return failed_ || (employer_ != nullptr && employer_->has_failed()); }
  void work_for(const Team& employer) { employer_ = &employer; }

  // How long the team's life would have taken with a worker for every task.
  Cost critical_path() const { return life_.wall() - saved_by_more_workers_; }
  Cost wall() const { return life_.wall(); }
  // CPU time is summed over the ranks, and the peak is that of the largest.
  ProcessUsage usage() const;

 private:
  unsigned rank() const { return world_ != nullptr ? world_->rank() : 0; }

  std::vector<Parts> share(Parts own, bool leaves) const;

  unsigned threads_;
  const MpiWorld* world_;
  const Team* employer_ = nullptr;
  std::atomic<bool> failed_ = false;  // in the current map()
  mutable std::exception_ptr end_;    // once a rank has left, nothing more can be exchanged
  Stopwatch life_;
  Cost saved_by_more_workers_{};
};

}  // namespace tps
