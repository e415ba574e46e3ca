// Preloaded into a tool, this spoils the calls that write under one folder.
//
//   TPS_FAULT_FOLDER  an absolute path
//   TPS_FAULT_CALL    the number of the call, from 1
//   TPS_FAULT         once: it fails for want of space;  onwards: so do all later ones;
//                     kill: the process is killed before it;  tight: 1 MiB is reported to be free
//
// It says "fault injected" on standard error.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <sys/uio.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>

namespace {

std::string_view setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_watched(const std::filesystem::path& path) {
  const std::string_view folder = setting("TPS_FAULT_FOLDER");
  std::error_code ignored;
  return !folder.empty() && absolute(path, ignored).string().starts_with(folder);
}

bool fails(const std::filesystem::path& path) {
  static std::atomic<long> calls = 0;
  const std::string_view fault = setting("TPS_FAULT");
  if (fault == "tight" || !is_watched(path)) {
    return false;
  }
  const long past = ++calls - std::atol(setting("TPS_FAULT_CALL").data());
  if (past == 0) {
    std::fputs("fault injected\n", stderr);
    if (fault == "kill") {
      std::raise(SIGKILL);
    }
  }
  return past == 0 || (past > 0 && fault == "onwards");
}

bool fails(int descriptor) {
  std::error_code no_file;
  return fails(
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), no_file));
}

template <class Result, class... Arguments>
Result unless(bool failing, const char* name, Result failure, Arguments... arguments) {
  if (failing) {
    errno = ENOSPC;
    return failure;
  }
  return reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// The names in C++ are this file's own, so that they need not match the system's declarations.
int on_open(const char* path, int flags, mode_t mode) asm("open");
FILE* on_fopen(const char* path, const char* mode) asm("fopen64");
ssize_t on_write(int file, const void* bytes, size_t size) asm("write");
ssize_t on_writev(int file, const iovec* pieces, int count) asm("writev");
ssize_t on_pwrite(int file, const void* bytes, size_t size, off_t at) asm("pwrite");
int on_mkdir(const char* path, mode_t mode) asm("mkdir");
int on_rename(const char* from, const char* to) asm("rename");
int on_statvfs(const char* path, struct statvfs* facts) asm("statvfs");

int on_open(const char* path, int flags, mode_t mode) {
  return unless((flags & O_CREAT) != 0 && fails(path), "open", -1, path, flags, mode);
}

FILE* on_fopen(const char* path, const char* mode) {
  return unless<FILE*>(mode[0] != 'r' && fails(path), "fopen64", nullptr, path, mode);
}

ssize_t on_write(int file, const void* bytes, size_t size) {
  return unless<ssize_t>(fails(file), "write", -1, file, bytes, size);
}

ssize_t on_writev(int file, const iovec* pieces, int count) {
  return unless<ssize_t>(fails(file), "writev", -1, file, pieces, count);
}

ssize_t on_pwrite(int file, const void* bytes, size_t size, off_t at) {
  return unless<ssize_t>(fails(file), "pwrite", -1, file, bytes, size, at);
}

int on_mkdir(const char* path, mode_t mode) {
  return unless(access(path, F_OK) != 0 && fails(path), "mkdir", -1, path, mode);
}

int on_rename(const char* from, const char* to) {
  return unless(fails(to), "rename", -1, from, to);
}

int on_statvfs(const char* path, struct statvfs* facts) {
  const int result = unless(false, "statvfs", -1, path, facts);
  if (result == 0 && setting("TPS_FAULT") == "tight" && is_watched(path)) {
    facts->f_bavail = (1 << 20) / facts->f_frsize;
  }
  return result;
}
