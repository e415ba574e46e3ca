#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "tps/store/staging.h"

namespace tps {

// A file that takes its name only when it is complete. A pipe or device is written directly.
class TraceFile {
 public:
  using Recognise = bool (*)(std::string_view beginning);

  // Throws InputError if the place cannot be written, or holds a file that is no earlier trace.
  TraceFile(const std::string& flag, const std::filesystem::path& path, Recognise is_trace);

  // These throw std::system_error.
  void write(std::string_view data);
  void finish();

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::optional<StagingFolder> staging_;
  std::unique_ptr<std::FILE, Close> file_;
};

}  // namespace tps
