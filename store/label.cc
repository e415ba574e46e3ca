#include "tps/store/label.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <cerrno>
#include <sstream>

#include "tps/store/descriptor.h"
#include "tps/store/layout.h"
#include "tps/store/staging.h"

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kEndSize = 4096;
constexpr std::uintmax_t kPieceSize = std::uintmax_t{1} << 20;

std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed = 0) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

class StoredFile {
 public:
  explicit StoredFile(const fs::path& path) : file_(path, O_RDONLY) {
    if (file_.error() == std::errc::no_such_file_or_directory ||
        file_.error() == std::errc::not_a_directory) {
      reject("is missing");
    }
    if (file_.error()) {
      give_up(file_.error().value());
    }
    const off_t end = lseek(file_.number(), 0, SEEK_END);
    if (end < 0) {
      give_up(errno);
    }
    size_ = end;
  }

  std::uintmax_t size() const { return size_; }

  std::string read(std::uintmax_t from, std::uintmax_t at_most) const {
    std::string bytes(std::min(at_most, size_ - from), '\0');
    for (std::size_t done = 0; done < bytes.size();) {
      const ssize_t got = pread(file_.number(), bytes.data() + done, bytes.size() - done,
                                static_cast<off_t>(from + done));
      if (got == 0) {
        reject("is cut short");
      }
      if (got < 0 && errno != EINTR) {
        give_up(errno);
      }
      done += std::max<ssize_t>(got, 0);
    }
    return bytes;
  }

  std::uint64_t hash_of_end() const {
    return hash_of(read(size_ - std::min(size_, kEndSize), kEndSize));
  }

  std::uint64_t hash() const {
    std::uint64_t chain = 0;
    for (std::uintmax_t at = 0; at < size_; at += kPieceSize) {
      chain = hash_of(read(at, kPieceSize), chain);
    }
    return chain;
  }

  void check(const Label::File& expected, Label::Extent extent) const {
    if (size_ != expected.size) {
      reject(fmt::format("has {} bytes, and should have {}", size_, expected.size));
    }
    if (hash_of_end() != expected.hash_of_end ||
        (extent == Label::Extent::everything && hash() != expected.hash)) {
      reject("has changed");
    }
  }

  [[noreturn]] void reject(std::string_view what) const {
    throw DamagedData(fmt::format("{} {}", file_.path().filename().string(), what));
  }

 private:
  [[noreturn]] void give_up(int code) const {
    throw UnreadableData(fmt::format("{}: {}", file_.path().filename().string(),
                                     std::generic_category().message(code)));
  }

  Descriptor file_;
  std::uintmax_t size_ = 0;
};

std::string check_line(std::string_view text) {
  return fmt::format("check {:016x}\n", hash_of(text));
}

std::string on_one_line(std::string text) {
  constexpr std::size_t kLongest = 1000;
  text.resize(std::min(text.size(), kLongest));
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return text;
}

// Without its last line.
std::string checked_text(const StoredFile& file) {
  const std::string all = file.read(0, kPieceSize * 16);
  std::string text = all.substr(0, all.size() - std::min(all.size(), check_line("").size()));
  if (text + check_line(text) != all) {
    file.reject("has changed");
  }
  return text;
}

}  // namespace

void Label::write(const fs::path& folder, const EntryKey& key, const Provenance& provenance) {
  std::string text = fmt::format("key {}\nmodel {}\nfor {}\n", key.path().string(),
                                 provenance.model, on_one_line(provenance.made_for));
  for (const fs::directory_entry& item : fs::directory_iterator(folder)) {
    if (is_own_file(item)) {
      const StoredFile file(item);
      text += fmt::format("file {} {} {:016x} {:016x}\n", item.path().filename().string(),
                          file.size(), file.hash_of_end(), file.hash());
    }
  }
  write_file(folder / kLabelFile, text + check_line(text));
}

Label Label::read(const fs::path& store, const EntryKey& key) {
  Label label{store / key.path()};
  const StoredFile file(label.folder / kLabelFile);
  std::istringstream lines(checked_text(file));
  for (std::string word, rest; lines >> word && std::getline(lines.ignore(), rest);) {
    std::istringstream fields(rest);
    if (word == "key" && rest != key.path().string()) {
      file.reject("is that of another entry");
    } else if (word == "model") {
      fields >> label.provenance.model;
    } else if (word == "for") {
      label.provenance.made_for = rest;
    } else if (word == "file") {
      File& next = label.files.emplace_back();
      fields >> next.name >> next.size >> std::hex >> next.hash_of_end >> next.hash;
    }
  }
  return label;
}

void Label::check_files(Extent extent) const {
  for (const File& expected : files) {
    StoredFile(folder / expected.name).check(expected, extent);
  }
}

Packed Label::read_manifest() const {
  const StoredFile file(folder / kManifestFile);
  const auto expected = std::ranges::find(files, kManifestFile, &File::name);
  if (expected == files.end()) {
    file.reject("is not on the label");
  }
  file.check(*expected, Extent::everything);
  const std::string bytes = file.read(0, file.size());
  return {Bytes(bytes.begin(), bytes.end())};
}

}  // namespace tps
