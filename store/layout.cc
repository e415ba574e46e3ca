#include "tps/store/layout.h"

#include <algorithm>
#include <array>

namespace tps {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDigest = "################################";

}  // namespace

bool has_shape(std::string_view name, std::string_view pattern) {
  for (const char wanted : pattern) {
    std::size_t length = 0;
    if (wanted == '*') {
      length = std::min(name.find_first_not_of("0123456789"), name.size());
    } else if (wanted == '#' ? name.find_first_of("0123456789abcdef") == 0
                             : name.starts_with(wanted)) {
      length = 1;
    }
    if (length == 0) {
      return false;
    }
    name.remove_prefix(length);
  }
  return name.empty();
}

bool is_family_name(std::string_view name) {
  return has_shape(name, kDigest);
}

bool is_entry_name(std::string_view name) {
  return is_family_name(name.substr(0, kDigest.size())) &&
         (name.size() == kDigest.size() ||
          has_shape(name.substr(kDigest.size()), "-################"));
}

bool is_own_file(const fs::directory_entry& file) {
  constexpr std::array kShapes{kLabelFile, kManifestFile, kFormatMarkFile, "CURRENT",
                               "IDENTITY", "LOCK",        "MANIFEST-*",    "OPTIONS-*",
                               "*.sst",    "*.log",       "*.dbtmp",       "OPTIONS-*.dbtmp"};
  const std::string name = file.path().filename();
  return std::ranges::any_of(kShapes, [&](const char* shape) { return has_shape(name, shape); });
}

std::vector<fs::directory_entry> contents_of(const fs::path& folder) {
  std::vector<fs::directory_entry> contents;
  std::error_code unreadable;
  for (fs::directory_iterator next(folder, unreadable); next != fs::directory_iterator();
       next.increment(unreadable)) {
    contents.push_back(*next);
  }
  std::ranges::sort(contents);
  return contents;
}

bool is_real_folder(const fs::directory_entry& item) {
  std::error_code gone;
  return fs::is_directory(item.symlink_status(gone));
}

std::uintmax_t bytes_in(const fs::path& folder) {
  std::uintmax_t total = 0;
  for (const fs::directory_entry& file : contents_of(folder)) {
    std::error_code no_size;
    const std::uintmax_t size = file.file_size(no_size);
    total += no_size ? 0 : size;
  }
  return total;
}

bool remove_own_files(const fs::path& folder) {
  std::error_code error;
  if (!fs::is_symlink(folder, error)) {
    for (const fs::directory_entry& file : contents_of(folder)) {
      if (is_own_file(file)) {
        fs::remove(file, error);
      }
    }
  }
  fs::remove(folder, error);
  return !error;
}

}  // namespace tps
