#include "tps/output/trace/trace_file.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include "tps/kernel/input_error.h"

namespace tps {

namespace {

namespace fs = std::filesystem;

constexpr const char* kStagedName = "trace";

std::string beginning_of(const fs::path& file) {
  std::string text(64, '\0');
  std::ifstream stream(file, std::ios::binary);
  text.resize(stream.read(text.data(), std::ssize(text)).gcount());
  return text;
}

}  // namespace

TraceFile::TraceFile(const std::string& flag, const fs::path& path, Recognise is_trace)
    : path_(path) {
  const Origin origin{flag + " " + path.string()};
  std::error_code missing;
  if (!fs::is_other(path, missing)) {
    path_ = path.empty() ? path : fs::weakly_canonical(fs::absolute(path), missing);
    if (fs::is_directory(path_, missing) || !fs::is_directory(path_.parent_path(), missing) ||
        access(path_.parent_path().c_str(), W_OK | X_OK) != 0) {
      throw InputError(origin, "no file can be written here",
                       "name a file in a folder that exists and that you may write to");
    }
    if (fs::exists(path_) && !fs::is_empty(path_) && !is_trace(beginning_of(path_))) {
      throw InputError(origin, "this file exists, and is no trace", "name another");
    }
    staging_.emplace(path_.parent_path(), ".tps-writing-");
  }
  file_.reset(std::fopen((staging_ ? staging_->path() / kStagedName : path_).c_str(), "wb"));
  if (!file_) {
    fail();
  }
}

void TraceFile::write(std::string_view data) {
  if (std::fwrite(data.data(), 1, data.size(), file_.get()) != data.size()) {
    fail();
  }
}

void TraceFile::finish() {
  if (std::fclose(file_.release()) != 0) {
    fail();
  }
  if (staging_) {
    fs::rename(staging_->path() / kStagedName, path_);
  }
}

void TraceFile::fail() const {
  throw std::system_error(errno, std::generic_category(),
                          "cannot write " + in_quotes(path_.string()));
}

}  // namespace tps
