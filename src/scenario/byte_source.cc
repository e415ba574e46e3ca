#include "tps/scenario/byte_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <utility>
#include <vector>

namespace tps {
namespace {

namespace fs = std::filesystem;

std::string fix_for_missing(const fs::path& path) {
  std::vector<std::string> beside;
  std::error_code unreadable;
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  for (const auto& entry : fs::directory_iterator(folder, unreadable)) {
    beside.push_back(entry.path().filename().string());
  }
  std::ranges::sort(beside);
  const std::string meant = likely_meant(path.filename().string(), beside);
  return meant.empty() ? "check the path; in a scenario file it is relative to that file"
                       : fmt::format("did you mean {}?", in_quotes(meant));
}

[[noreturn]] void reject_unreadable(const NamedFile& file, int code) {
  const std::string cause = fmt::format("cannot read {}: {}", in_quotes(file.path.string()),
                                        std::generic_category().message(code));
  throw InputError(file.named_at, cause,
                   code == ENOENT ? fix_for_missing(file.path) : "name a file that you may read");
}

class FileBytes final : public ByteSource {
 public:
  explicit FileBytes(const NamedFile& file) : file_(file), input_(file.path, std::ios::binary) {
    if (!input_) {
      reject_unreadable(file_, errno);
    }
  }

 private:
  std::string_view produce() override {
    input_.read(block_.data(), std::ssize(block_));
    if (input_.bad()) {
      reject_unreadable(file_, errno);
    }
    return {block_.data(), static_cast<std::size_t>(input_.gcount())};
  }

  NamedFile file_;
  std::vector<char> block_ = std::vector<char>(kBlockSize);
  std::ifstream input_;
};

}  // namespace

std::string_view ByteSource::take() {
  return std::exchange(has_peeked_, false) ? peeked_ : produce();
}

std::string_view ByteSource::peek(std::size_t count) {
  if (!std::exchange(has_peeked_, true)) {
    peeked_.clear();
  }
  while (peeked_.size() < count) {
    const std::string_view more = produce();
    if (more.empty()) {
      break;
    }
    peeked_ += more;
  }
  return peeked_;
}

std::unique_ptr<ByteSource> open_bytes(const NamedFile& file) {
  return std::make_unique<FileBytes>(file);
}

}  // namespace tps
