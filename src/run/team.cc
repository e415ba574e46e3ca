#include "tps/run/team.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "tps/kernel/input_error.h"

namespace tps {
namespace {

enum Status : std::uint8_t { kDone, kBadInput, kInterrupted, kFailed };

Bytes status_part(Status status, std::string_view message) {
  Bytes part(message.begin(), message.end());
  part.push_back(status);
  return part;
}

// The work's parts, and then one for its status.
Team::Parts attempt(const std::function<Team::Parts()>& work) {
  try {
    Team::Parts parts = work();
    parts.push_back(status_part(kDone, ""));
    return parts;
  } catch (const InputError& error) {
    return {status_part(kBadInput, error.what())};
  } catch (const Interrupted&) {
    return {status_part(kInterrupted, "")};
  } catch (const std::bad_alloc&) {
    return {status_part(kFailed, "out of memory; use fewer --jobs, segments or nodes")};
  } catch (const std::exception& error) {
    return {status_part(kFailed, error.what())};
  }
}

Bytes pop(Team::Parts& parts) {
  Bytes last = std::move(parts.back());
  parts.pop_back();
  return last;
}

void check_status(const Bytes& part) {
  const std::string message(part.begin(), part.end() - 1);
  if (part.back() == kBadInput) {
    throw InputError(message);
  }
  if (part.back() == kInterrupted) {
    throw Interrupted();
  }
  if (part.back() == kFailed) {
    throw TeamError(message);
  }
}

// After a task has thrown, no further one is started.
void run_on_threads(std::size_t count, std::size_t threads,
                    const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    for (std::size_t number = next++; number < count; number = next++) {
      try {
        task(number);
      } catch (...) {
        failures[number] = std::current_exception();
        next = count;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min(threads, count)) {
      helpers.emplace_back(work);
    }
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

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

std::vector<Team::Parts> Team::on_every_rank(const std::function<Parts()>& work) const {
  std::vector<Parts> all(1);
  all.front() = attempt(work);
  if (world_ != nullptr) {
    all = world_->exchange(std::move(all.front()));
  }
  for (Parts& parts : all) {
    check_status(pop(parts));
  }
  return all;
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
    run_on_threads(own.size(), threads_, [&](std::size_t turn) {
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
