#include "tps/store/workspace.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <functional>
#include <random>
#include <set>

#include "tps/store/digest.h"
#include "tps/store/layout.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kShape = "########-################";  // the host, and chance
constexpr const char* kLockSuffix = ".lock";

std::string host_tag() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return Digest().add(std::string_view(name.data())).hex().substr(0, kShape.find('-'));
}

fs::path lock_of(fs::path workspace) {
  return workspace += kLockSuffix;
}

enum class Locking { got_it, taken, unsupported };

Locking try_lock(const Descriptor& file) {
  if (flock(file.number(), LOCK_EX | LOCK_NB) == 0) {
    return Locking::got_it;
  }
  return errno == EWOULDBLOCK ? Locking::taken : Locking::unsupported;
}

bool has_long_been_idle(const fs::path& workspace) {
  constexpr std::chrono::hours kLongestPause(24);
  std::vector<fs::directory_entry> files = contents_of(workspace);
  std::error_code gone;
  files.emplace_back(lock_of(workspace), gone);
  return std::ranges::all_of(files, [&](const fs::directory_entry& file) {
    return file.last_write_time(gone) < fs::file_time_type::clock::now() - kLongestPause;
  });
}

// Some cluster file systems keep locks within a host, or have none. There, only age can tell.
bool is_abandoned(const fs::path& workspace, const Descriptor& lock) {
  if (lock.error() == std::errc::no_such_file_or_directory) {
    return true;  // the lock is the first to come and the last to go
  }
  const Locking locking = lock.error() ? Locking::unsupported : try_lock(lock);
  const bool of_this_host = workspace.filename().string().starts_with(host_tag());
  return (locking == Locking::got_it && of_this_host) ||
         (locking != Locking::taken && has_long_been_idle(workspace));
}

// Sums up those for which `handle`, which runs under their lock, returns true.
Leftovers for_leftovers(const fs::path& store, const std::function<bool(const fs::path&)>& handle) {
  std::set<fs::path> workspaces;
  for (const fs::directory_entry& item : contents_of(store / kScratchFolder)) {
    const bool is_lock = item.path().extension() == kLockSuffix;
    const fs::path workspace = is_lock ? fs::path(item).replace_extension() : item.path();
    if (has_shape(workspace.filename().string(), kShape)) {
      workspaces.insert(workspace);
    }
  }
  Leftovers total;
  for (const fs::path& workspace : workspaces) {
    const Descriptor lock(lock_of(workspace), O_RDWR | O_NOFOLLOW);
    std::error_code gone;
    if (is_abandoned(workspace, lock) && (lock.is_in_place() || fs::exists(workspace, gone))) {
      const std::uintmax_t bytes = bytes_in(workspace);
      if (handle(workspace)) {
        total = {total.count + 1, total.bytes + bytes};
      }
    }
  }
  return total;
}

bool remove_workspace(const fs::path& workspace) {
  const bool gone = remove_own_files(workspace);
  std::error_code error;
  fs::remove(lock_of(workspace), error);
  return gone && !error;
}

}  // namespace

Workspace::Workspace(const fs::path& store) {
  fs::create_directories(store / kScratchFolder);
  std::random_device entropy;
  // A prune can take a lock file for a leftover in the instant before it is locked.
  do {
    path_ =
        store / kScratchFolder / fmt::format("{}-{:08x}{:08x}", host_tag(), entropy(), entropy());
    lock_.emplace(lock_of(path_), O_RDWR | O_CREAT | O_EXCL);
    if (lock_->error()) {
      throw std::system_error(lock_->error());
    }
  } while (try_lock(*lock_) == Locking::taken || !lock_->is_in_place());
}

Workspace::~Workspace() {
  remove_workspace(path_);
}

Leftovers find_leftovers(const fs::path& store) {
  return for_leftovers(store, [](const fs::path&) { return true; });
}

Leftovers remove_leftovers(const fs::path& store) {
  return for_leftovers(store, remove_workspace);
}

}  // namespace tps
