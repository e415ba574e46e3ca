#include "tps/run/workers/team.h"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <condition_variable>
#include <thread>

namespace tps {
namespace {

// In the order of what is most worth telling the user.
enum class Status : std::uint8_t { done, interrupted, failed, bad_input };

// The last of a rank's parts is this, after the message of its failure.
struct Verdict {
  Status status = Status::done;
  bool leaves = false;
};

Team::Parts failure(Status status, std::string_view message) {
  return {Bytes(message.begin(), message.end()), bytes_of_one(Verdict{status})};
}

// The work's parts, and then its verdict.
Team::Parts attempt(const std::function<Team::Parts()>& work) {
  try {
    Team::Parts parts = work();
    parts.push_back(bytes_of_one(Verdict()));
    return parts;
  } catch (const InputError& error) {
    return failure(Status::bad_input, error.what());
  } catch (const Interrupted&) {
    return failure(Status::interrupted, "");
  } catch (const std::bad_alloc&) {
    return failure(Status::failed, "out of memory; use fewer --jobs, segments or nodes");
  } catch (const std::exception& error) {
    return failure(Status::failed, error.what());
  }
}

Bytes pop(Team::Parts& parts) {
  Bytes last = std::move(parts.back());
  parts.pop_back();
  return last;
}

// Null if no rank has failed.
std::exception_ptr gravest_failure(std::span<const Team::Parts> all,
                                   std::span<const Verdict> verdicts) {
  const auto gravest = std::ranges::max_element(verdicts, {}, &Verdict::status);
  if (gravest->status == Status::done) {
    return nullptr;
  }
  if (gravest->status == Status::interrupted) {
    return std::make_exception_ptr(Interrupted());
  }
  const auto rank = gravest - verdicts.begin();
  const std::string message = (rank == 0 ? "" : fmt::format("rank {}: ", rank)) +
                              std::string(all[rank].back().begin(), all[rank].back().end());
  return gravest->status == Status::bad_input ? std::make_exception_ptr(InputError(message))
                                              : std::make_exception_ptr(TeamError(message));
}

// A task that throws sets `failed`, and then no further one is started.
void run_on_threads(std::size_t count, std::size_t threads, std::atomic<bool>& failed,
                    const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    for (std::size_t number = 0; !failed && (number = next++) < count;) {
      try {
        task(number);
      } catch (const Interrupted&) {
        failed = true;
      } catch (...) {
        failures[number] = std::current_exception();
        failed = true;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < std::min(threads, count)) {
        helpers.emplace_back(work);
      }
    } catch (const std::system_error&) {
      // The system allows no more threads, and fewer give the same result.
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
  if (failed) {
    throw Interrupted();
  }
}

// Sets `failed` if another rank raises an alarm. Until the thread ends, MPI is its alone.
std::jthread listen_for_alarm(const MpiWorld& world, std::atomic<bool>& failed) {
  return std::jthread([&](const std::stop_token& stop) {
    constexpr std::chrono::milliseconds kPause(50);
    std::mutex mutex;
    std::condition_variable_any never_notified;
    std::unique_lock lock(mutex);
    while (!never_notified.wait_for(lock, stop, kPause, [&] { return stop.stop_requested(); })) {
      if (world.hears_alarm()) {
        failed = true;
      }
    }
  });
}

struct Lowering {
  ~Lowering() { flag = false; }
  std::atomic<bool>& flag;
};

// Follows a task's parts on their way between ranks.
struct Receipt {
  std::size_t part_count = 0;
  Cost cpu{};
};

}  // namespace

unsigned Team::usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// `own` ends with a verdict, and the results do not.
std::vector<Team::Parts> Team::share(Parts own, bool leaves) const {
  if (end_) {
    std::rethrow_exception(end_);
  }
  const Status status = one_from_bytes<Verdict>(own.back()).status;
  own.back() = bytes_of_one(Verdict{status, leaves});
  std::vector<Parts> all(1);
  all.front() = std::move(own);
  if (world_ != nullptr) {
    all = world_->exchange(std::move(all.front()), status != Status::done);
  }
  std::vector<Verdict> verdicts;
  verdicts.reserve(all.size());
  for (Parts& parts : all) {
    verdicts.push_back(one_from_bytes<Verdict>(pop(parts)));
  }
  std::exception_ptr failure = gravest_failure(all, verdicts);
  const auto leavers = std::ranges::count_if(verdicts, &Verdict::leaves);
  if (!failure && leavers > 0 && leavers < std::ssize(verdicts)) {
    failure = std::make_exception_ptr(
        TeamError("some ranks have finished before the others; give all the same files and flags"));
  }
  if (failure) {
    end_ = leavers > 0 ? failure : nullptr;
    std::rethrow_exception(failure);
  }
  return all;
}

std::vector<Team::Parts> Team::on_every_rank(const std::function<Parts()>& work) const {
  return share(end_ ? Parts() : attempt(work), false);
}

void Team::run_to_the_end(const std::function<void()>& everything) {
  share(attempt([&] {
          everything();
          return Parts();
        }),
        true);
}

void Team::require_agreement(const std::function<Digest()>& look, const Origin& origin,
                             std::string_view difference, std::string_view fix) const {
  const std::vector<Parts> seen = on_every_rank([&] { return Parts{bytes_of_one(look())}; });
  const auto odd = std::ranges::find_if(seen, [&](const Parts& own) { return own != seen[0]; });
  if (odd != seen.end()) {
    throw InputError(origin, fmt::format("rank {} {} than rank 0", odd - seen.begin(), difference),
                     fix);
  }
}

Team::Parts Team::on_leader(const std::function<Parts()>& work) const {
  return std::move(on_every_rank([&] { return leads() ? work() : Parts(); }).front());
}

void Team::tell_leader(const std::function<void()>& work) const {
  on_leader([&] {
    work();
    return Parts();
  });
}

// Rank r takes the tasks r, r + ranks, and so on.
std::vector<Team::Parts> Team::map(std::size_t count,
                                   const std::function<Parts(std::size_t)>& task) {
  const Stopwatch phase;
  std::vector<Parts> by_rank = on_every_rank([&] {
    std::vector<Parts> own((count + ranks() - 1 - rank()) / ranks());
    const Lowering afterwards{failed_};
    const std::jthread listener =
        world_ != nullptr ? listen_for_alarm(*world_, failed_) : std::jthread();
    run_on_threads(own.size(), threads_, failed_, [&](std::size_t turn) {
      const Stopwatch watch;
      own[turn] = task(turn * ranks() + rank());
      own[turn].push_back(bytes_of_one(Receipt{own[turn].size(), watch.thread_cpu()}));
    });
    Parts joined;
    for (Parts& parts : own) {
      std::ranges::move(parts, std::back_inserter(joined));
    }
    return joined;
  });

  std::vector<Parts> results(count);
  Cost longest{};
  for (std::size_t number = count; number-- > 0;) {
    Parts& joined = by_rank[number % ranks()];
    const auto receipt = one_from_bytes<Receipt>(pop(joined));
    const auto first = joined.end() - static_cast<std::ptrdiff_t>(receipt.part_count);
    results[number].assign(std::make_move_iterator(first), std::make_move_iterator(joined.end()));
    joined.erase(first, joined.end());
    longest = std::max(longest, receipt.cpu);
  }
  saved_by_more_workers_ += phase.wall() - longest;
  return results;
}

ProcessUsage Team::usage() const {
  ProcessUsage total;
  for (const Parts& parts : on_every_rank([] { return Parts{bytes_of_one(process_usage())}; })) {
    const auto usage = one_from_bytes<ProcessUsage>(parts.front());
    total.cpu += usage.cpu;
    total.peak_rss_bytes = std::max(total.peak_rss_bytes, usage.peak_rss_bytes);
  }
  return total;
}

}  // namespace tps
